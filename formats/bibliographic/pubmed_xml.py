"""PubMed's XML, from E-utilities or the yearly baseline."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..decoding import InputFile
from ..xml import elements
from .paper import Paper, make_paper, pubmed_id


def papers(file: InputFile) -> Iterator[Paper]:
    for line, article in elements(file, ("PubmedArticle", "PubmedBookArticle")):
        if not (paper_id := pubmed_id(_text(article, "*/PMID"))):
            raise file.error(line, "this article has no PMID. Export the file again.")
        yield make_paper(
            ids=[paper_id],
            doi=_text(article, "*/ArticleIdList/ArticleId[@IdType='doi']", ".//ELocationID[@EIdType='doi']"),
            title=_text(article, ".//ArticleTitle", ".//VernacularTitle", ".//BookTitle").removesuffix("."),
            abstract=" ".join(_texts(article, ".//Abstract/AbstractText")),
            date=_text(article, ".//PubDate/Year", ".//PubDate/MedlineDate"),
            venue=_text(article, ".//Journal/Title", ".//BookTitle"),
            volume=_text(article, ".//JournalIssue/Volume"),
            pages=_text(article, ".//Pagination/StartPage", ".//MedlinePgn"),
            document_type="; ".join(_texts(article, ".//PublicationType")),
            authors=map(_name, article.iterfind(".//AuthorList/Author")),
            references=map(_reference, article.iterfind(".//Reference")),
            keywords=_texts(article, ".//KeywordList/Keyword"),
            mesh=_texts(article, ".//MeshHeading/DescriptorName"),
        )


def _texts(element: Element, path: str) -> list[str]:
    return ["".join(found.itertext()) for found in element.iterfind(path)]


def _text(element: Element, *paths: str) -> str:
    return next((text for path in paths for text in _texts(element, path) if text), "")


def _name(author: Element) -> str:
    return ", ".join(filter(None, [_text(author, "LastName", "CollectiveName"), _text(author, "ForeName", "Initials")]))


def _reference(reference: Element) -> str:
    """The id comes first, where matching looks for it."""
    paper_id = pubmed_id(_text(reference, ".//ArticleId[@IdType='pubmed']"))
    parts = paper_id, _text(reference, "Citation"), _text(reference, ".//ArticleId[@IdType='doi']")
    return " ".join(filter(None, parts))
