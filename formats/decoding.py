"""From a file on disk to text, in the one place that knows about gzip and encodings."""

import codecs
import gzip
import zlib
from pathlib import Path

from ..core.errors import InputError

MAX_BYTES = 2**31
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def kind_of(path: Path) -> str:
    """Return the ending that says what a file holds: `csv` for `Nodes.CSV.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix.lstrip(".")


def read_bytes(path: Path) -> bytes:
    too_large = InputError(f"{path} holds more than the limit of 2 GiB. Import it with neo4j-admin and use sync.")
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large
        with path.open("rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            data = bytearray()
            while block := stream.read(2**24):
                data += block
                if len(data) > MAX_BYTES:
                    raise too_large
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path} is a damaged gzip file ({error}). Fetch or compress it again.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook or a zip archive. Save the sheet as CSV (UTF-8).")
    return bytes(data)


def read_text(path: Path, encoding: str | None = None, advice: str | None = None) -> str:
    """Return the text with plain line ends. Code pages look alike, so one is never guessed."""
    data = read_bytes(path)
    name = _evident_encoding(data) or encoding or "utf-8"
    try:
        text = data.decode(name)
    except LookupError:
        raise InputError(f"There is no encoding {name!r}. Western Windows files use cp1252.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        advice = advice or "Save it as UTF-8, or name its encoding, such as --encoding cp1252 (Western Windows)."
        raise InputError(f"{path}, line {line}: byte {data[error.start]:#x} is not {name} text. {advice}") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path}, line {line}: a NUL byte, so this is not a text file. Save it as UTF-8 text.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _evident_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:64]
    if len(start) >= 4 and 4 * start.count(0) > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"  # Text in a code page is hardly ever valid UTF-8, unless it is plain ASCII.
