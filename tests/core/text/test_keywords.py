import pytest

from happygraph import solve
from support.evidence import titled
from support.graphs import dataset_of, network


def values_of(*keywords, text=None, **options):
    graph = titled({"text": text}, {node: [keyword] for node, keyword in enumerate(keywords)})
    return list(dataset_of(graph, **options, **({"text": "title"} if text else {})).values)


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("glyphs", "Glyph"),
        ("time series", "time-series"),
        ("data sets", "dataset"),
        ("GPU", "GPUs"),
        ("colour maps", "color map"),
        ("CO2", "CO<sub>2</sub>"),
        ("hidden Markov model", "Hidden Markov models (HMMs)"),
    ],
)
def test_the_forms_of_a_keyword_are_one_in_the_commonest_spelling(usual, other):
    assert values_of(usual, other, usual) == [usual]
    assert len(values_of(usual, other, exact_values=True)) == 2


@pytest.mark.parametrize(
    "pair",
    [
        ("AIDS", "aid"),
        ("news", "new"),
        ("C", "C++"),
        ("A", "A-"),
        ("1-2", "12"),
        ("organ", "organization"),
        ("Java (island)", "Java"),
    ],
)
def test_keywords_that_differ_in_meaning_stay_apart(pair):
    assert len(values_of(*pair)) == 2


def test_single_values_are_not_keywords():
    assert len(dataset_of(network([], {0: "Art", 1: "Arts"})).values) == 2


def test_an_abbreviation_joins_its_long_form_where_the_texts_agree_on_it():
    keywords = "HMM", "hidden Markov model", "hidden Markov model"
    assert len(values_of(*keywords, text="No definition")) == 2
    assert values_of(*keywords, text="We fit hidden Markov models (HMMs).") == ["hidden Markov model"]
    assert len(values_of(*keywords, text="A hidden Markov model (HMM), or heavy meromyosin (HMM).")) == 2
    assert len(values_of("map", "maximum a posteriori", text="The maximum a posteriori (MAP) estimate")) == 2


def test_either_half_of_an_abbreviation_confirms_the_keyword():
    titles = {0: "A hidden Markov model (HMM) of owls", 1: "Another HMM"}
    assert solve(titled(titles, {0: ["hidden Markov model"]}), text="title").confirmations == {
        1: ["hidden Markov model"]
    }


def test_the_forms_of_a_keyword_pool_their_votes_and_take_one_place():
    graph = network(
        [(0, leaf) for leaf in range(1, 6)], {1: ["glyph"], 2: ["glyphs"], 3: ["Glyph"], 4: ["a"], 5: ["a"]}
    )
    assert solve(graph).predictions == {0: ["Glyph", "a"]}


@pytest.mark.parametrize("keyword", ["Colour maps", "a Markov chain", "Mice", "As", "neural Networks"])
def test_a_plain_keyword_is_one_with_its_hyphenated_or_quoted_form(keyword):
    assert len(values_of(keyword, keyword.replace(" ", "-"), f'"{keyword}"')) == 1
