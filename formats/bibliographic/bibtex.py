"""BibTeX and BibLaTeX, from Web of Science, Scopus or a reference manager."""

import re
from collections.abc import Iterator

from ..decoding import InputFile
from .additions import NOTE_FIELD
from .bibtex_syntax import REPEAT, by_name, entries
from .citations import split_references
from .identifiers import marked_doi, pubmed_id, scopus_id
from .keywords import split_at_commas
from .latex import from_latex, unescaped
from .paper import Paper, make_paper

_BETWEEN_AUTHORS = re.compile(r"\s+and\s+(?![^{]*\})")  # Braces hold the name of a body together.
_INHERITED = "year", "date", "journal", "journaltitle", "booktitle", "volume"
NO_PAPERS = "xdata", "set"


def papers(file: InputFile) -> Iterator[Paper]:
    found: list[Paper | tuple[int, dict[str, str]]] = []  # An entry with a parent waits: that may come after it.
    parents: dict[str, dict[str, str]] = {}
    for line, entry in entries(file, {}):
        fields = by_name(entry.fields)
        parents[entry.key.lower()] = {"booktitle": fields.get("title", "")} | {
            name: fields[name] for name in _INHERITED if name in fields
        }
        if entry.kind not in NO_PAPERS:
            found.append((line, fields) if "crossref" in fields or "xdata" in fields else _paper(line, fields))
    for each in found:
        if isinstance(each, Paper):
            yield each
            continue
        line, fields = each
        keys = f"{fields.get('crossref', '')},{fields.get('xdata', '')}".lower().split(",")
        inherited = {name: text for key in keys if key for name, text in parents.get(key.strip(), {}).items() if text}
        if {"year", "date"} & fields.keys():
            inherited.pop("year", None)
        yield _paper(line, inherited | fields)


def _is_from_scopus(fields: dict[str, str]) -> bool:
    return "author_keywords" in fields or fields.get("source") == "Scopus" or bool(scopus_id(fields.get("url", "")))


def _wos_id(fields: dict[str, str]) -> str:
    found = re.match(r"[A-Z]+:\S+", from_latex(fields.get("unique-id", "")))
    return found[0] if found else ""


def is_from_database(fields: dict[str, str]) -> bool:
    """Those part their lists by semicolons alone."""
    return _is_from_scopus(fields) or bool(_wos_id(fields))


def keyword_field(fields: dict[str, str]) -> str:
    """Return the name of the field for the authors' keywords."""
    if _is_from_scopus(fields):
        return "author_keywords"
    return "keyword" if fields.get("keyword") and not fields.get("keywords") else "keywords"


def _paper(line: int, fields: dict[str, str]) -> Paper:
    def text(*names: str) -> str:
        return from_latex(next(filter(None, map(fields.get, names)), ""))

    def items(name: str) -> list[str]:
        listed = fields.get(name, "")
        return (
            [from_latex(listed)] if is_database else [each for part in listed.split(REPEAT) for each in _keywords(part)]
        )

    is_database = is_from_database(fields)
    if is_database:
        fields = {name: cell.replace(REPEAT, ";") for name, cell in fields.items()}
    cited = [each.strip().removesuffix(".") for each in unescaped(fields.get("cited-references", "")).split("\n")]
    links = (unescaped(fields.get(name, "")) for name in ("url", "ee", "howpublished", "note"))
    return make_paper(
        line=line,
        ids=[_wos_id(fields) or scopus_id(fields.get("url", "")), pubmed_id(text("pubmed_id", "pmid"))],
        doi=unescaped(fields.get("doi", "")) or next(filter(None, map(marked_doi, links)), ""),
        title=": ".join(filter(None, [text("title"), text("subtitle")])),
        abstract=text("abstract"),
        date=text("year", "date", "earlyaccessdate", "early access date", "early-access-date"),
        venue=text("journal", "journaltitle", "booktitle"),
        volume=text("volume"),
        pages=text("pages", "article-number", "art_number"),
        document_type=text("type", "document_type"),
        authors=[name for name in _authors(fields.get("author", "")) if name.strip() != "others"],
        references=[*cited, *split_references(unescaped(fields.get("references", "")))],
        note=text(NOTE_FIELD).replace("\n", " "),
        keywords=items(keyword_field(fields)),
        index_keywords=items("keywords") if _is_from_scopus(fields) else [],
        keywords_plus=items("keywords-plus"),
        categories=items("web-of-science-categories"),
    )


def _keywords(latex: str) -> list[str]:
    """Braces hold a keyword together, unless they enclose the whole list."""
    if latex.startswith("{") and latex.endswith("}") and not re.search("[{}]", latex[1:-1]):
        latex = latex[1:-1]
    text = from_latex(latex)
    if re.search("(?<!&amp);", text):
        return [text]
    if is_one_a_line(latex):
        return text.split("\n")
    keywords = [""]
    for part in split_at_commas(latex):
        is_open = keywords[-1].count("{") > keywords[-1].count("}") or keywords[-1].endswith("\\")
        keywords[-1:] = [f"{keywords[-1]},{part}"] if is_open else [keywords[-1], part]
    return list(map(from_latex, keywords))


def is_one_a_line(text: str) -> bool:
    """A list with commas that is only wrapped has them on most lines, and is mostly indented."""
    lines = text.strip().split("\n")
    is_wrapped = any(line.startswith((" ", "\t")) or line.endswith(",") for line in lines)
    return len(lines) > 1 and not is_wrapped and 2 * sum("," in line for line in lines) < len(lines)


def _authors(latex: str) -> list[str]:
    names = _BETWEEN_AUTHORS.split(latex)
    if len(names) == 1 and "," in latex:  # Web of Science once put the whole list in a second pair of braces.
        return re.split(r"\s+and\s+", from_latex(latex))
    return list(map(from_latex, names))
