import pytest

from support.exports import read

ROW = "Owls at dusk,Ash A.,2020,owls; dusk"


@pytest.mark.parametrize(
    ("start", "more", "terms"),
    [
        ("Titles,Authors,Year,Author Keywords,EID", ",2-s2.0-1", "keywords"),
        ("文献标题,作者,年份,作者关键字,EID", ",2-s2.0-1", "keywords"),
        ('"SEARCH QUERY","owl:ti"\n-----\n\nTitle,Author Names,Publication Year,Author Keywords', "", "keywords"),
        ("Article Title,Author,Publication Date,Keywords", "", "keywords"),
        ("title,contributors,publicationDate,subjects", "", "index_keywords"),
        ("Title,Author,Publication Year,Manual Tags,Key,Item Type", ",AB12,journalArticle", "keywords"),
        ("About the data: exported today\nTitle,Authors,PubYear,MeSH terms,Publication ID", ",pub.1", "mesh"),
    ],
    ids=["scopus", "scopus in chinese", "embase", "ebsco", "new ebsco", "zotero", "dimensions"],
)
def test_any_table_whose_columns_describe_papers_is_an_export(start, more, terms):
    [paper] = read(f"{start}\n{ROW}{more}\n", for_loading=True).papers.papers
    assert (paper.title, paper.authors, paper.year) == ("Owls at dusk", ["Ash A."], 2020)
    assert paper.terms == {terms: ["owls", "dusk"]}


def test_a_table_with_ids_or_columns_of_the_user_s_own_stays_a_plain_table():
    assert read(f"title,authors,year,keywords,id\n{ROW},p7\n").raw.ids == ["p7"]
    assert read(f"title,authors,year,topic\n{ROW}\n", property="topic").raw.ids == ["2"]
