"""Web of Science's tab-delimited and Excel exports, with tags or long names as their header."""

import re
from collections.abc import Iterator
from functools import partial

from ..decoding import InputFile
from .citations import split_terse_references
from .paper import Paper, make_paper, pubmed_id
from .rows import WOS_IDS, Cells, table_papers
from .tagged import CUT_SHORT


def papers(file: InputFile) -> Iterator[Paper]:
    return table_papers(file, ("ti", "articletitle"), partial(_paper, file))


def _paper(file: InputFile, row: Cells) -> Paper:
    paper_id = row.text(*WOS_IDS)
    if re.fullmatch(r"W|WO|WOS(:.{0,11})?", paper_id):
        raise file.error(row.line, f"{paper_id!r:.40} is only the start of an id. {CUT_SHORT}")
    return make_paper(
        ids=[paper_id, pubmed_id(row.text("pm", "pubmedid"))],
        doi=row.text("di", "doi"),
        title=row.text("ti", "articletitle"),
        abstract=row.text("ab", "abstract"),
        date=row.text("py", "publicationyear", "ea", "earlyaccessdate"),
        venue=row.text("so", "sourcetitle"),
        volume=row.text("vl", "volume"),
        pages=row.text("bp", "startpage", "ar", "articlenumber"),
        document_type=row.text("dt", "documenttype"),
        authors=row.items("af", "authorfullnames", "au", "authors"),
        references=split_terse_references(row.text("cr", "citedreferences")),
        keywords=row.items("de", "authorkeywords"),
        keywords_plus=row.items("id", "keywordsplus"),
        categories=row.items("wc", "woscategories"),
    )
