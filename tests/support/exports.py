"""Made-up papers, written as each database exports them."""

import csv
import io
import json
import textwrap
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pyarrow.parquet

from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource
from support.graphs import papers_of_one_field


@dataclass
class Work:
    number: int
    title: str = ""
    abstract: str = ""
    keywords: list = field(default_factory=list)
    cites: list = field(default_factory=list)
    surname: str = "Ash"
    year: int = 2020
    has_doi: bool = True

    def __post_init__(self):
        self.title = self.title or f"On the habits of owl number {self.number}"
        self.doi = f"10.5555/made.{self.number}" * self.has_doi
        self.page = 100 + self.number


def works_of_one_field(count=160):
    """Every second one has keywords."""
    return [
        Work(
            node + 1, f"{data['title']} at site {node}", "They hoot.", data.get("attribute", []), year=2000 + node % 20
        )
        for node, data in sorted(papers_of_one_field(count)[0].nodes(data=True))
    ]


def wos_reference(work):
    return f"{work.surname} A, {work.year}, J OWLS, V7, P{work.page}" + f", DOI {work.doi}" * work.has_doi


def scopus_reference(work):
    return f"{work.surname}, A., Elm, E., {work.title} ({work.year}) J. Owls, 7 (2), pp. {work.page}-999"


def wos_fields(work):
    return {
        "PT": ["J"],
        "AU": [f"{work.surname}, A", "Elm, E"],
        "TI": [work.title],
        "SO": ["JOURNAL OF OWLS"],
        "DE": ["; ".join(work.keywords)],
        "ID": ["BIRDS; NIGHT"],
        "AB": [work.abstract],
        "CR": list(map(wos_reference, work.cites)),
        "PY": [str(work.year)],
        "VL": ["7"],
        "BP": [str(work.page)],
        "DI": [work.doi],
        "UT": [f"WOS:{work.number:015}"],
    }


def wrapped(text, width=30):
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)


def wos_plain(works):
    text = "\ufeffFN Clarivate Analytics Web of Science\nVR 1.0\n"
    for work in works:
        for tag, items in wos_fields(work).items():
            if any(items):
                text += f"{tag} " + "\n   ".join(wrapped(items[0]) if tag in ("TI", "AB", "DE") else items) + "\n"
        text += "ER\n\n"
    return (text + "EF").encode()


def wos_rows(works):
    return [list(wos_fields(Work(0))), *(["; ".join(items) for items in wos_fields(work).values()] for work in works)]


def wos_tabs(works):
    header, *rows = wos_rows(works)
    return "".join(["\t".join(header) + "\r\n", *("\t".join(row) + "\t\r\n" for row in rows)]).encode("utf-16")


def wos_excel(works):
    book = openpyxl.Workbook()
    long_names = {"TI": "Article Title", "DE": "Author Keywords", "UT": "UT (Unique WOS ID)", "CR": "Cited References"}
    header, *rows = wos_rows(works)
    for row in [long_names.get(tag, tag) for tag in header], *rows:
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


def wos_bibtex(works):
    def entry(work):
        fields = {
            "Author": f"{work.surname}, A. and Elm, E.",
            "Title": work.title,
            "Year": str(work.year),
            "Volume": "7",
            "Pages": f"{work.page}-999",
            "Abstract": "\n   ".join(wrapped(work.abstract)),
            "DOI": work.doi,
            "Keywords": "; ".join(work.keywords),
            "Cited-References": "\n   ".join(wos_reference(cited) + "." for cited in work.cites),
            "Unique-ID": f"WOS:{work.number:015}",
        }
        escapes = str.maketrans({"&": r"\&", "_": r"\_", "%": r"\%", "[": "{[}"})
        lines = [f"{name} = {{{{{text.translate(escapes)}}}}},\n" for name, text in fields.items() if text]
        return f"\n@article{{ WOS:{work.number:015},\n{''.join(lines)}}}\n"

    return "".join(map(entry, works)).encode()


def scopus_link(work):
    return f"https://www.scopus.com/inward/record.uri?eid=2-s2.0-{work.number}&partnerID=40"


def table(header, rows):
    csv.writer(text := io.StringIO()).writerows([header, *rows])
    return text.getvalue().encode("utf-8-sig")


def scopus_csv(works):
    header = "Authors,Title,Year,Volume,Page start,DOI,Abstract,Author Keywords,References,Source,EID".split(",")  # noqa: SIM905
    rows = [
        [
            *(f"{work.surname} A.; Elm E.", work.title, work.year, 7, work.page, work.doi),
            work.abstract or "[No abstract available]",
            "; ".join(work.keywords),
            "; ".join(
                f"{w.surname} A.; Elm E., {w.title}, J. Owls, 7, 2, pp. {w.page}-999, ({w.year})" for w in work.cites
            ),
            *("Scopus", f"2-s2.0-{work.number}"),
        ]
        for work in works
    ]
    return table(header, rows)


def scopus_ris(works):
    def record(work):
        fields = [("TY", "JOUR"), ("TI", work.title), ("VL", 7), ("SP", work.page), ("PY", work.year), ("DO", work.doi)]
        fields += [("AU", f"{work.surname}, A."), ("AB", work.abstract), *(("KW", each) for each in work.keywords)]
        fields += [("N1", "Cited By :3"), ("N1", "References: " + "; \n".join(map(scopus_reference, work.cites)))]
        return "".join(f"{tag}  - {text}\n" for tag, text in [*fields, ("UR", scopus_link(work)), ("ER", "")]) + "\n"

    return "".join(map(record, works)).encode()


def scopus_bibtex(works):
    def entry(work):
        fields = [("author", f"{work.surname}, A."), ("title", work.title), ("year", work.year), ("doi", work.doi)]
        fields += [("url", scopus_link(work)), ("abstract", work.abstract), ("keywords", "Birds;  Night")]
        fields += [("author_keywords", ";  ".join(work.keywords)), ("funding_text 1", "x"), ("funding_text 1", "y")]
        fields += [("references", "; ".join(map(scopus_reference, work.cites))), ("source", "Scopus")]
        return "@ARTICLE{O'Same Key2020,\n" + "".join(f"{name}={{{text}}},\n" for name, text in fields) + "}\n\n"

    return ("Scopus\nEXPORT DATE: 1 May 2020\n\n" + "".join(map(entry, works))).encode()


def openalex_work(work):
    places = {}
    for place, word in enumerate(work.abstract.split()):
        places.setdefault(word, []).append(place)
    return {
        "id": f"https://openalex.org/W{work.number}",
        "doi": f"https://doi.org/{work.doi}" if work.doi else None,
        "title": work.title,
        "publication_year": work.year,
        "primary_location": {"source": None},
        "authorships": [{"author": {"display_name": f"Ann {work.surname}"}}],
        "keywords": [{"display_name": keyword} for keyword in work.keywords],
        "referenced_works": [f"https://openalex.org/W{cited.number}" for cited in work.cites],
        "abstract_inverted_index": places or None,
    }


def lens_csv(works):
    def lens_id(work):
        return f"000-000-000-{work.number:03}-00X"

    header = "Lens ID", "Title", "Publication Year", "Author/s", "Abstract", "Keywords", "DOI", "References"
    rows = [
        [
            lens_id(w),
            w.title,
            w.year,
            f"Ann {w.surname}",
            w.abstract,
            "; ".join(w.keywords),
            w.doi,
            "; ".join(map(lens_id, w.cites)),
        ]
        for w in works
    ]
    return table(header, rows)


def medline(works):
    def record(work):
        fields = [("PMID", str(work.number)), ("STAT", "MEDLINE"), ("DP", f"{work.year} May"), ("TI", work.title + ".")]
        fields += [("LID", f"{work.doi} [doi]"), ("AB", work.abstract), ("FAU", f"{work.surname}, Ann")]
        fields += [("MH", "*Birds/*physiology"), *(("OT", each) for each in work.keywords), ("SO", "J Owls. 2020.")]
        return "".join(f"{tag:4}- " + " \n      ".join(wrapped(text)) + "\n" for tag, text in fields if text) + "\n"

    return "".join(map(record, works)).encode()


def pubmed_xml(works):
    def article(work):
        keywords = "".join(f"<Keyword>{escape(keyword)}</Keyword>" for keyword in work.keywords)
        references = "".join(
            f"<Reference><Citation>Owls.</Citation><ArticleIdList><ArticleId IdType='pubmed'>{cited.number}</ArticleId>"
            "<ArticleId IdType='doi'>10.5555/not.this.one</ArticleId></ArticleIdList></Reference>"
            for cited in work.cites
        )
        return f"""<PubmedArticle><MedlineCitation><PMID>{work.number}</PMID><Article>
            <Journal><JournalIssue>
            <PubDate><MedlineDate>{work.year} Spring</MedlineDate></PubDate></JournalIssue></Journal>
            <ArticleTitle><i>{escape(work.title)}</i>.</ArticleTitle>
            <Abstract><AbstractText>{escape(work.abstract)}</AbstractText></Abstract>
            <AuthorList><Author><LastName>{work.surname}</LastName></Author></AuthorList></Article>
            <KeywordList>{keywords}</KeywordList></MedlineCitation><PubmedData>
            <ArticleIdList><ArticleId IdType="doi">{work.doi}</ArticleId></ArticleIdList>
            <ReferenceList>{references}</ReferenceList></PubmedData></PubmedArticle>\n"""

    start = '<?xml version="1.0"?>\n<!DOCTYPE PubmedArticleSet PUBLIC "-//NLM//DTD" "pubmed.dtd">\n<PubmedArticleSet>\n'
    return (start + "".join(map(article, works)) + "</PubmedArticleSet>").encode()


def openalex_list(works):
    return json.dumps(list(map(openalex_work, works)), indent=1).encode()


def openalex_page(works):
    return json.dumps({"meta": {"count": len(works)}, "results": list(map(openalex_work, works))}).encode()


def openalex_lines(works):
    return "".join(json.dumps(openalex_work(work)) + "\n" for work in works).encode()


def openalex_parquet(works):
    rows = [openalex_work(work) for work in works]
    for row in rows:
        row["abstract_inverted_index"] = json.dumps(row["abstract_inverted_index"])
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(rows), data := io.BytesIO())
    return data.getvalue()


def openalex_csv(works):
    header = "id", "doi", "display_name", "publication_year", "abstract", "keywords.display_name", "referenced_works"
    rows = []
    for work in works:
        nested = openalex_work(work)
        lists = "|".join(work.keywords), "|".join(nested["referenced_works"])
        rows.append([nested["id"], nested["doi"], work.title, work.year, work.abstract, *lists])
    return table(header, rows)


def ieee_csv(works):
    header = "Document Title", "Authors", "Publication Year", "Abstract", "Author Keywords", "DOI", "Publisher"
    rows = [[w.title, f"A. {w.surname}", w.year, w.abstract, ";".join([*w.keywords, ""]), w.doi, "IEEE"] for w in works]
    return table(header, rows)


def endnote_xml(works):
    def styled(tag, text):
        return f'<{tag}><style face="normal">{escape(str(text))}</style></{tag}>'

    def record(work):
        return (
            f"<record><contributors><authors>{styled('author', work.surname)}</authors></contributors>"
            f"<titles>{styled('title', work.title)}</titles>{styled('abstract', work.abstract)}"
            f"<keywords>{''.join(styled('keyword', each) for each in work.keywords)}</keywords>"
            f"<dates>{styled('year', work.year)}</dates>{styled('electronic-resource-num', work.doi)}</record>"
        )

    return f'<?xml version="1.0"?><xml><records>{"".join(map(record, works))}</records></xml>'.encode()


def endnote_tagged(works):
    def record(work):
        fields = [("0", "Journal Article"), ("A", work.surname), ("T", work.title), ("D", work.year), ("R", work.doi)]
        fields += [("K", "\n".join(work.keywords)), ("X", work.abstract)]
        return "".join(f"%{tag} {text}\n" for tag, text in fields if text) + "\n"

    return "".join(map(record, works)).encode()


def csl_json(works):
    def item(work):
        fields = {"id": work.number, "type": "article-journal", "title": work.title, "abstract": work.abstract}
        fields |= {"DOI": work.doi, "author": [{"family": work.surname}], "issued": {"date-parts": [[work.year, 5]]}}
        return fields | {"keyword": "; ".join([*work.keywords, ""])}

    return json.dumps(list(map(item, works)), indent=1).encode()


def eric(works):
    def record(work):
        fields = [("OWN", "ERIC"), ("TI", work.title), ("AU", work.surname), *(("OT", each) for each in work.keywords)]
        fields += [("OID", f"EJ{work.number}"), ("DP", work.year), ("AB", work.abstract)]
        fields += [("AID", work.doi and f"https://doi.org/{work.doi}")]
        return "".join(f"{tag:4}- {text}\n" for tag, text in fields if text) + "\n"

    return "".join(map(record, works)).encode()


WITHOUT_REFERENCES = medline, ieee_csv, endnote_xml, endnote_tagged, csl_json, eric
WRITERS = [
    *(wos_plain, wos_tabs, wos_excel, wos_bibtex, scopus_csv, scopus_ris, scopus_bibtex),
    *(openalex_list, openalex_page, openalex_lines, openalex_parquet, openalex_csv, lens_csv, pubmed_xml),
    *WITHOUT_REFERENCES,
]


def read(*contents, **options):
    """Read these bytes as files whose names say nothing."""
    paths = [Path(f"export{place}") for place in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_files(FileSource(paths=tuple(paths), **options))


def papers_in(*contents, **options):
    return read(*contents, for_loading=True, **options).papers.papers


def keywords_of(paper):
    return paper.terms.get("keywords") or paper.terms.get("openalex_keywords", [])


def links_in(graph):
    return set(zip(graph.raw.sources.tolist(), graph.raw.targets.tolist(), strict=True))
