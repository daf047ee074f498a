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


@pytest.mark.parametrize(
    "pair", [("Cr(VI)", "Cr"), ("Fe (II)", "Fe"), ("PET", "pets"), ("MAR", "Mars"), ("mercury (metal)", "mercury")]
)
def test_a_bracket_must_abbreviate_and_an_acronym_has_no_plural_in_small_letters(pair):
    assert len(values_of(*pair, text="A vegetation index (VI), and an impact index (II)")) == 2


@pytest.mark.parametrize("keyword", ["magnetic resonance (MR)", "magnetic resonance (mr)", "MR (magnetic resonance)"])
def test_a_keyword_with_its_own_abbreviation_is_that_keyword_whatever_else_that_stands_for(keyword):
    text = "Mixed reality (MR), mark recapture (MR) and magnetic resonance"
    assert len(values_of(keyword, "magnetic resonance", text=text)) == 1
    result = solve(titled({0: text, 1: "Owls"}, {1: [keyword]}), text="title", new_values=True, top=100)
    assert [value for value in result.predictions[0] if "magnetic resonance" in value] == [keyword]


def test_a_plural_acronym_joins_one_that_is_mostly_in_small_letters():
    assert values_of("gpu", "gpu", "GPU", "GPUs") == ["gpu"]


@pytest.mark.parametrize(
    ("keyword", "text", "is_named"),
    [
        ("UK", "Owls of the U.K. coast", True),
        ("U.S. policy", "On US policy", True),
        ("올빼미", "올빼미는 밤에 사냥한다", True),
        ("효과", "소음의 효과를 본다", True),
        ("pets", "Tumours in PET scans", False),
    ],
)
def test_what_confirms_a_keyword(keyword, text, is_named):
    result = solve(titled({0: text, 1: "Other"}, {1: [keyword]}, [(0, 1)]), text="title")
    assert (result.confirmations, result.confirmed_share) == ({0: [keyword] * is_named}, is_named)
