"""What databases and reference managers call each column of a table of papers. To read another's, add its names."""

from collections.abc import Sequence

from ..tables.headings import parse_heading, plain
from ..tables.nodes import IDS
from .additions import NOTE_FIELD

# Case, spaces and punctuation do not count. Of several columns, the first that is not empty in a row is taken.
USUAL_NAMES = {
    "wos_id": "UT, UT (Unique WOS ID), UT (Unique ID)",
    "scopus_id": "EID",
    "lens_id": "Lens ID",
    "openalex_id": "ids.openalex, OpenAlex ID, Work ID",
    "dimensions_id": "Publication ID",
    "pubmed_id": "PubMed ID, PMID, ids.pmid, Medline PMID",
    "doi": "DOI, ids.doi, Item DOI, Digital Object Identifier, DOI Link",
    "link": "Link, URL, Full Text Link, 链接",
    "title": "Title, Titles, Article Title, Document Title, Item Title, display_name, "
    "文献标题, 标题, Título, Titel, Titre",
    "abstract": "Abstract, Abstract Note, 摘要, Resumen, Resumo, Résumé",
    "date": "Year, Publication Year, PubYear, Pub Year, Early Access Date, Publication Date, Date Published, "
    "Date of Publication, Cover Date, Date, 年份, Año, Ano, Jahr, Année",
    "venue": "Source Title, Publication Title, Journal, Journal Title, Journal/Book, PubTitle, "
    "primary_location.source.display_name, 来源出版物名称",
    "volume": "Volume, Journal Volume, biblio.volume, 卷",
    "pages": "Start Page, Page Start, First Page, biblio.first_page, Pages, Pagination, "
    "Article Number, Art. No., 起始页码",
    "document_type": "Document Type, Publication Type, Doctype, DocTypes, Item Type, Type, 文献类型",
    "authors": "Author Full Names, Authors, Author, Author/s, Author Names, Contributors, "
    "authorships.author.display_name, authorships.raw_author_name, 作者, Autores, Autoren, Auteurs",
    "references": "Cited References, References, referenced_works, 参考文献",
    "keywords": "Author Keywords, Keywords, Key Words, Manual Tags, IdentifierKeywords, 作者关键字, 关键词, "
    "Palabras clave, Palabras clave de autor, Palavras-chave, Palavras-chave de autor, Mots-clés, Schlagwörter",
    "keywords_plus": "Keywords Plus",
    "index_keywords": "Index Keywords, IEEE Terms, Subjects, Subject Terms, Automatic Tags, "
    "Emtree Medical Index Terms (Major Focus), Emtree Medical Index Terms, 索引关键字",
    "mesh": "MeSH Terms, MeSH, mesh.descriptor_name",
    "openalex_keywords": "keywords.display_name",
    "topics": "topics.display_name",
    "fields_of_study": "Fields of Study",
    "categories": "WoS Categories, Web of Science Categories",
    "note": NOTE_FIELD,
}
# These count only beside its id, since elsewhere they mean other things.
WOS_TAGS = {
    "pubmed_id": "PM",
    "doi": "DI",
    "title": "TI",
    "abstract": "AB",
    "date": "PY, EA",
    "venue": "SO",
    "volume": "VL",
    "pages": "BP, AR",
    "document_type": "DT",
    "authors": "AF, AU",
    "references": "CR",
    "keywords": "DE",
    "keywords_plus": "ID",
    "categories": "WC",
    "note": "NT",
}
DATABASE_IDS = "wos_id", "scopus_id", "lens_id", "openalex_id"
_OF_SCOPUS_OR_ZOTERO = {"authorsid", "itemtype"}
_OF_OPENALEX = {"referencedworks", "keywordsdisplayname", "authorshipsauthordisplayname"}
_OF_USERS_TABLES = {*IDS, "attribute"} - {"doi"}

Places = dict[str, list[int]]


def _plain_names(header: Sequence[str]) -> list[str]:
    return [plain(parse_heading(name).name) for name in header]


def places_in(header: Sequence[str]) -> Places:
    """Return where each field stands."""
    names = _plain_names(header)

    def found(usual: str) -> list[int]:
        return [names.index(plain(name)) for name in usual.split(", ") if plain(name) in names]

    places = {field: found(usual) for field, usual in USUAL_NAMES.items()}
    if places["wos_id"]:
        places |= {field: found(tags) + places[field] for field, tags in WOS_TAGS.items()}
    elif _OF_OPENALEX.intersection(names):
        places["openalex_id"] += found("id")
    return {field: columns for field, columns in places.items() if columns}


def has_titles(header: Sequence[str]) -> bool:
    return "title" in places_in(header)


def has_database_id(header: Sequence[str]) -> bool:
    places = places_in(header)
    return "title" in places and (any(map(places.get, DATABASE_IDS)) or "authorsid" in _plain_names(header))


def describes_papers(header: Sequence[str]) -> bool:
    """A table with ids of the user's own stays a plain table, which keeps those ids and all its columns."""
    places = places_in(header)
    names = _plain_names(header)
    is_bibliographic = {"title", "authors"} <= places.keys() and bool({"date", "venue", "doi"} & places.keys())
    is_users = _OF_USERS_TABLES.intersection(names) and not _OF_SCOPUS_OR_ZOTERO.intersection(names)
    return has_database_id(header) or (is_bibliographic and not is_users)


def field_of(name: str) -> str:
    """Return the property that a column of this name becomes, or an empty text if an export does not keep it."""
    properties = {"date": "year", "pages": "page"}
    for field, usual in USUAL_NAMES.items():
        if plain(name) in map(plain, (properties.get(field, field), *usual.split(", "))):
            return properties.get(field, field)
    return ""
