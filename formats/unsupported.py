"""Naming the formats that are not read, so that none is taken for a broken table."""

import re

from .decoding import InputFile
from .tables.containers import is_workbook
from .xml import root_name

_BY_BYTES = {
    b"%PDF": "a PDF",
    b"SQLite format": "an SQLite database",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\x89HDF": "an HDF5 file",
    b"\x93NUMPY": "a NumPy array",
    b"ARROW1": "an Arrow or Feather file",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"RDX": "an R data file",
    b"X\n\0\0\0": "an R data file",
    b"BZh9": "a bzip2 archive (unpack it first)",
    b"\xfd7zXZ": "an xz archive (unpack it first)",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive (unpack it first)",
    b"7z\xbc\xaf": "a 7-Zip archive (unpack it first)",
    b"PK\x03\x04": "a zip archive (unpack it first) or a document",
    b"{\\rtf": "an RTF document",
}
_BY_TEXT = {
    r"%%MatrixMarket": "Matrix Market",
    r"(?i:\*(vertices|network)\b)": "Pajek",
    r"(strict\s+)?(di)?graph\b[^\n,]*\{": "Graphviz DOT",
    r"nodedef>": "GDF",
    r"RT [A-Z][\w, ]+\n[A-Z]\w ": "a RefWorks tagged file",
    r"Scopus\s+EXPORT DATE": "Scopus's plain text",
    r"@(prefix|base) ": "RDF Turtle",
    r'[\[\s]*\{\s*("|\}|$)|\[\s*[\[\]]': "JSON that is neither OpenAlex works, CSL items nor a node-link graph",
    r'(```|//|/\*|#).*\n[\[\s]*\{\s*"': "JSON below a line of other text (remove that line)",
}


def unsupported_format(file: InputFile) -> str | None:
    """Return what a file is, in words, if it is certainly not a table."""
    if is_workbook(file):
        return None
    for start, name in _BY_BYTES.items():
        if file.head.startswith(start):
            return name
    if file.head[257:262] == b"ustar":
        return "a tar archive (unpack it first)"
    if root := root_name(file):
        return "HTML" if root.lower() == "html" else f"XML with the root <{root}>"
    return next((name for pattern, name in _BY_TEXT.items() if re.match(rf"\s*(?:{pattern})", file.head_text)), None)
