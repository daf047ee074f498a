import pytest

from happygraph.formats.bibliographic.match_keys import VERSION, paper_keys, reference_keys
from happygraph.formats.bibliographic.matching import PaperIndex
from happygraph.formats.bibliographic.paper import make_paper

PAPER = make_paper(
    ids=["PMID:7"],
    doi="10.5555/OWL",
    title="Barn owls in winter: a study of their hunting",
    date="2020",
    volume="7",
    pages="0101-9",
    authors=["van der Maas, H."],
)


@pytest.mark.parametrize(
    "reference",
    [
        "PMID:7",
        "Maas H., Barn owls in winter: a study of their hunting, VLDB, pp. 487-499, (2020)",
        "10.5555/owl",
        "Elm E (doi:10.5555/owl)",
        "vanderMaas H, 2021, J OWLS, V7, P101",
        "Maas H., Barn owls in winter: A study of their hunting, (2020)",
        "Maas H. Barn owls in winter. A study of their hunting. J Owls. 2020;",
        "Maas H., BARN OWLS IN WINTER - a study of their hunting, Owls, 7, pp. 101-109, (2019)",
    ],
)
def test_a_reference_that_matches_a_paper_shares_a_key_with_it(reference):
    assert [target for _, target in PaperIndex([PAPER]).matches([reference])] == [0]
    assert paper_keys(PAPER) & set(reference_keys(reference))
    assert not paper_keys(make_paper(ids=["W1"], title="Tawny owls in summer", date="2020")) & set(
        reference_keys(reference)
    )


def test_stored_keys_change_only_with_their_version():
    keys = paper_keys(PAPER)
    assert (len(keys), f"{sum(int(key, 16) for key in keys):x}") == {"v1": (9, "5bddd5aee7ad2")}[VERSION]
