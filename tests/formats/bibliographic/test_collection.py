import pytest

from happygraph.formats.bibliographic.collection import Collection
from happygraph.formats.bibliographic.paper import make_paper

TITLE = "On the habits of the barn owl"


def paper(paper_id="", **fields):
    return make_paper(ids=[paper_id], **{"title": TITLE, "date": "2020", "authors": ["Ash, A."]} | fields)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (paper("WOS:1"), paper("ISI:1", title="Retitled")),
        (paper("WOS:1", doi="10.5555/A"), paper("W1", doi="https://doi.org/10.5555/a", title="Die Schleiereule")),
        (paper("WOS:1", doi="10.5555/a"), paper("W1", title=TITLE.upper() + ".", authors=["Ann Ash"])),
        (paper(title="Owls"), paper(title="Owls")),
    ],
)
def test_a_paper_that_occurs_twice_is_one(one, other):
    collection = Collection([one, other])
    assert (len(collection.papers), collection.repeats) == (1, 1)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (paper("WOS:1", doi="10.5555/book"), paper("WOS:2", doi="10.5555/book", title="Another chapter")),
        (paper(doi="10.5555/book", pages="1"), paper(doi="10.5555/book", title="Another chapter", pages="9")),
        (paper("WOS:1", doi="10.5555/talk"), paper("W1", doi="10.5555/journal")),
        (paper("WOS:1", title="Editorial"), paper("W1", title="Editorial")),
        (paper("WOS:1"), paper("W1", date="2021")),
        (paper("WOS:1"), paper("W1", authors=["Ed Elm"])),
        (paper("WOS:1", venue="Owls"), paper("WOS:2", venue="Proceedings")),
    ],
)
def test_papers_that_only_look_alike_stay_apart_under_ids_of_their_own(one, other):
    assert len({each.ids[0] for each in Collection([one, other]).papers}) == 2


def test_a_repeat_completes_the_first():
    first = paper("WOS:1", keywords=["owls"], references=["a"])
    second = paper("W1", doi="10.5555/a", keywords=["birds"], mesh=["Birds"], references=["W2", "a"])
    [merged] = Collection([first, second]).papers
    assert (merged.ids, merged.doi, merged.reference_list()) == (["WOS:1", "W1"], "10.5555/a", ["a", "W2"])
    assert merged.terms == {"keywords": ["owls"], "mesh": ["Birds"]}


def test_a_year_may_be_off_by_one_where_all_else_agrees():
    place = {"volume": "7", "pages": "101"}
    assert len(Collection([paper("WOS:1", **place), paper("W1", date="2021", **place)]).papers) == 1
    assert len(Collection([paper("WOS:1", **place), paper("W1", date="2022", **place)]).papers) == 2


def test_either_of_two_dois_identifies_a_paper():
    both = paper("WOS:1", doi="10.5555/a; 10.5555/b", date="")
    assert len(Collection([both, paper("W1", doi="10.5555/b")]).papers) == 1
