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
_LATEX = LatexNodes2Text()


def papers(file: InputFile) -> Iterator[Paper]:
    return (_paper(entry.fields) for entry in entries(file))


def _paper(fields: dict[str, str]) -> Paper:
    def text(*names: str) -> str:
        return _plain_text(next(filter(None, map(fields.get, names)), ""))

    def items(name: str) -> list[str]:
        return text(name).split(";" if ";" in text(name) or is_database else ",")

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
        authors=re.split(r"\s+and\s+", text("author")),
        references=[*cited, *split_references(_unescaped(fields.get("references", "")))],
        keywords=items("author_keywords" if is_scopus else "keywords"),
        index_keywords=items("keywords") if is_scopus else [],
        keywords_plus=items("keywords-plus"),
        categories=items("web-of-science-categories"),
    )


def _plain_text(latex: str) -> str:
    r"""Only a field with a command needs the slow, full conversion.

    >>> _plain_text(r"{The {DNA} of R\&D}"), _plain_text(r"50% of G{\"o}del & Erd\H{o}s")
    ('The DNA of R&D', '50% of Gödel & Erdős')
    """
    if _COMMAND.search(latex):
        try:
            return str(_LATEX.latex_to_text(re.sub(r"(?<!\\)([%&#])", r"\\\1", latex)))
        except Exception:  # pylatexenc fails in many ways on commands that lack their arguments.
            pass
    return _unescaped(latex)


def _unescaped(latex: str) -> str:
    return _ESCAPED.sub(r"\1", latex) if "\\" in latex or "{" in latex else latex
