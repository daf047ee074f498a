"""BibTeX, from Web of Science, Scopus or a reference manager."""

import re
from collections.abc import Iterator

from pylatexenc.latex2text import LatexNodes2Text

from ..decoding import InputFile
from .bibtex_syntax import entries
from .citations import split_references
from .paper import Paper, make_paper, pubmed_id
from .scopus_csv import scopus_id

_ESCAPED = re.compile(r"\\([&%_#${}])|[{}]")
_COMMAND = re.compile(r"\\[^&%_#${}]")
_FONT = re.compile(
    r"\\(?:text(?:tt|sf|up|md|normal|superscript|subscript)|[mhf]box)\s*(?=\{)"
)  # pylatexenc drops their text.
_BETWEEN_AUTHORS = re.compile(r"\s+and\s+(?![^{]*\})")  # Braces hold the name of a body together.
_LATEX = LatexNodes2Text()


def papers(file: InputFile) -> Iterator[Paper]:
    return (_paper(entry.fields) for entry in entries(file))


def _paper(fields: dict[str, str]) -> Paper:
    def text(*names: str) -> str:
        return _plain_text(next(filter(None, map(fields.get, names)), ""))

    def items(name: str) -> list[str]:
        listed = text(name)
        return listed.split(";" if ";" in listed or is_database else "\n" if _is_one_a_line(listed) else ",")

    wos_id = re.match(r"[A-Z]+:\S+", text("unique-id"))
    eid = scopus_id(fields.get("url", ""))
    is_scopus = bool(eid) or "author_keywords" in fields or fields.get("source") == "Scopus"
    is_database = is_scopus or bool(wos_id)
    cited = [line.strip().removesuffix(".") for line in _unescaped(fields.get("cited-references", "")).split("\n")]
    return make_paper(
        ids=[wos_id[0] if wos_id else eid, pubmed_id(text("pubmed_id", "pmid"))],
        doi=_unescaped(fields.get("doi", "")),
        title=text("title"),
        abstract=text("abstract"),
        date=text("year", "date", "earlyaccessdate"),
        venue=text("journal", "journaltitle", "booktitle"),
        volume=text("volume"),
        pages=text("pages", "article-number", "art_number"),
        document_type=text("type", "document_type"),
        authors=_authors(fields.get("author", "")),
        references=[*cited, *split_references(_unescaped(fields.get("references", "")))],
        keywords=items("author_keywords" if is_scopus else "keywords"),
        index_keywords=items("keywords") if is_scopus else [],
        keywords_plus=items("keywords-plus"),
        categories=items("web-of-science-categories"),
    )


def _is_one_a_line(text: str) -> bool:
    """A list with commas that is only wrapped has them on most lines, and is mostly indented."""
    lines = text.strip().split("\n")
    is_wrapped = any(line.startswith((" ", "\t")) or line.endswith(",") for line in lines)
    return not is_wrapped and 2 * sum("," in line for line in lines) < len(lines)


def _authors(latex: str) -> list[str]:
    names = _BETWEEN_AUTHORS.split(latex)
    if len(names) == 1 and "," in latex:  # Web of Science once put the whole list in a second pair of braces.
        return re.split(r"\s+and\s+", _plain_text(latex))
    return list(map(_plain_text, names))


def _plain_text(latex: str) -> str:
    r"""Only a field with a command needs the slow, full conversion.

    >>> _plain_text(r"{The {DNA} of R\&D}"), _plain_text(r"50% of G{\"o}del & Erd\H{o}s")
    ('The DNA of R&D', '50% of Gödel & Erdős')
    """
    latex = _FONT.sub("", latex)
    if _COMMAND.search(latex):
        try:
            return str(_LATEX.latex_to_text(re.sub(r"(?<!\\)([%&#])", r"\\\1", latex)))
        except Exception:  # pylatexenc fails in many ways on commands that lack their arguments.
            pass
    return _unescaped(latex)


def _unescaped(latex: str) -> str:
    return _ESCAPED.sub(r"\1", latex) if "\\" in latex or "{" in latex else latex
