"""PubMed's XML, from E-utilities, the yearly baseline or its updates."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..decoding import InputFile
from ..xml_records import elements, first_text, texts
from .identifiers import pubmed_id
from .paper import Paper, make_paper

AUTHORS_OWN = "NOTNLM"  # The owner of the keywords that came with the article. Others are indexers, such as NASA.


def papers(file: InputFile) -> Iterator[Paper]:
    file.is_streamed = True
    for line, article in elements(file, ("PubmedArticle", "PubmedBookArticle", "DeleteCitation", "DeleteDocument")):
        if article.tag.startswith("Delete"):
            for paper_id in filter(None, map(pubmed_id, texts(article, "PMID"))):
                deletion = make_paper(line=line, ids=[paper_id], revised="")
                deletion.is_deletion = True
                yield deletion
        elif pubmed_id(first_text(article, "*/PMID")):
            yield _paper(line, article)
        else:
            file.broken_record(line, "this article has no PMID.", "Export the file again.")


def _paper(line: int, article: Element) -> Paper:
    keywords: dict[bool, list[str]] = {True: [], False: []}
    for listed in article.iterfind(".//KeywordList"):
        keywords[listed.get("Owner", AUTHORS_OWN) == AUTHORS_OWN] += texts(listed, "Keyword")
    locations = [each.text or "" for each in _valid(article, ".//ELocationID[@EIdType='doi']")]
    people = [each for each in article.iterfind(".//AuthorList") if each.get("Type") != "editors"]
    own_people = people[-1:]  # The authors of a chapter's book stand before its own.
    return make_paper(
        line=line,
        ids=[pubmed_id(first_text(article, "*/PMID"))],
        revised="".join(part.zfill(2) for part in texts(article, "*/DateRevised/*")),
        doi=first_text(article, "*/ArticleIdList/ArticleId[@IdType='doi']") or " ".join(locations),
        title=_title(article),
        abstract=" ".join(texts(article, ".//Abstract/AbstractText")),
        date=first_text(article, ".//PubDate/Year", ".//PubDate/MedlineDate"),
        venue=first_text(article, ".//Journal/Title", ".//BookTitle"),
        volume=first_text(article, ".//JournalIssue/Volume"),
        pages=first_text(article, ".//Pagination/StartPage", ".//MedlinePgn"),
        document_type="; ".join(texts(article, ".//PublicationType")),
        authors=[_name(author) for listed in own_people for author in _valid(listed, "Author")],
        references=map(_reference, article.iterfind(".//Reference")),
        note="\n".join(texts(article, "*/GeneralNote")),
        keywords=keywords[True],
        index_keywords=keywords[False],
        mesh=texts(article, ".//MeshHeading/DescriptorName"),
    )


def _valid(element: Element, path: str) -> list[Element]:
    """PubMed keeps what an erratum corrected, and marks it."""
    return [each for each in element.iterfind(path) if each.get("ValidYN") != "N"]


def _title(article: Element) -> str:
    titles = (first_text(article, f".//{name}Title").removesuffix(".") for name in ("Article", "Vernacular", "Book"))
    return next((title for title in titles if title and title != "[Not Available]"), "")


def _name(author: Element) -> str:
    parts = first_text(author, "LastName", "CollectiveName"), first_text(author, "ForeName", "Initials")
    return ", ".join(filter(None, parts))


def _reference(reference: Element) -> str:
    """The id comes first, where matching looks for it."""
    paper_id = pubmed_id(first_text(reference, ".//ArticleId[@IdType='pubmed']"))
    parts = paper_id, first_text(reference, "Citation"), first_text(reference, ".//ArticleId[@IdType='doi']")
    return " ".join(filter(None, parts))
