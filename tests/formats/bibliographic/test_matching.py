import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.formats.bibliographic.matching import match_references
from happygraph.formats.bibliographic.paper import make_paper

TITLE = "Owls, bats and moths: a survey of the summer night"
OLD_DOI = "10.5555/(SICI)1-9<3::AID>3.0.CO;2-X"


def paper(paper_id, **fields):
    usual = {"title": TITLE, "date": "2001", "authors": ["van der Oak, Ö."], "volume": "7", "pages": "33-40"}
    return make_paper(ids=[paper_id], **usual | fields)


def outcome(reference, *cited):
    found = match_references([make_paper(ids=["citing"], references=[reference]), *cited])
    [way] = [name for name, count in found.counts.items() if count]
    assert found.targets.tolist() == [1] * way.startswith("cited")
    return way


@pytest.mark.parametrize(
    ("reference", "way"),
    [
        ("W1", "cited_by_id"),
        (f"Elm E, 1990, J, V1, P1, DOI DOI {OLD_DOI}", "cited_by_doi"),
        (f"[Anonymous], 2001, J, DOI [10.5555/other, DOI {OLD_DOI.lower()}]", "cited_by_doi"),
        ("vanderOak O, 2001, J OWLS, V7, P33", "cited_by_page"),
        ("VAN DER OAK O., 2001, J OWLS, V7, P33", "cited_by_page"),
        ("Van der Oak, O., Elm, E., (2001) J. Owls, 7 (2), pp. 33-40", "cited_by_page"),
        ("van der Oak O., A misquoted title, J. Owls, 7, 2, pp. 33-40, (2001)", "cited_by_page"),
        (f"van der Oak, O., {TITLE.upper()} (2001) J. Owls", "cited_by_title"),
        (f"Otto V., Elm E., {TITLE}, J. Owls, (2001)", "cited_by_title"),
        (f"van der Oak O, Elm E. {TITLE}. J Owls. 2001;8:1-2.", "cited_by_title"),
        ("Elm E, 2001, J OWLS, V7, P33", "outside_references"),
        ("vanderOak O, 2002, J OWLS, V7, P33", "cited_by_page"),
        ("vanderOak O, 2003, J OWLS, V7, P33", "outside_references"),
        (f"van der Oak, O., {TITLE} (2002) J. Owls", "outside_references"),
        (f"van der Oak, O., {TITLE} sky (2001) J. Owls", "outside_references"),
        (f"Elm, E., Comment on '{TITLE}' (2001) J. Owls", "outside_references"),
        (f"Elm, E., A chapter with a long title of its own, in that book (2001) {TITLE}, p. 9", "outside_references"),
        ("vanderOak O, 2001, J OWLS, V7, P33, DOI 10.5555/another", "doubtful_references"),
    ],
)
def test_each_way_of_matching_and_its_limits(reference, way):
    assert outcome(reference, paper("W1", doi=OLD_DOI)) == way


def test_a_reference_that_fits_two_papers_is_no_link_unless_its_page_decides():
    twins = paper("W1", doi="10.5555/same"), paper("W2", doi="10.5555/same", pages="90")
    assert outcome("Elm E, 2001, DOI 10.5555/same", *twins) == "doubtful_references"
    assert outcome(f"van der Oak, O., {TITLE} (2001) J. Owls", *twins) == "doubtful_references"
    assert outcome(f"van der Oak, O., {TITLE} (2001) J. Owls, 7, pp. 33-40", *twins) == "cited_by_page"


def test_page_one_alone_does_not_decide():
    reference = "van der Oak, O., Something else entirely (2001) J. Owls, 7, pp. 1-4"
    assert outcome(reference, paper("W1", pages="1-4")) == "outside_references"


@given(st.text("abZ 9é\u0301ßﬁ漢-:,.(?\u2014\u2026", max_size=20))
def test_a_title_is_found_whatever_letters_and_marks_it_holds(middle):
    title = f"Owls and {middle} moths of the night"
    assert outcome(f"van der Oak, O., {title} (2001) J. Owls", paper("W1", title=title)) == "cited_by_title"
