from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.core.text.keywords import own_names
from happygraph.core.text.markup import plain_text
from happygraph.core.text.tokens import joined_forms, tokenise
from happygraph.solvers.text.mentions import find_mentions, index_names, places_of


def mentions(texts, values):
    words, vocabulary = tokenise(texts)
    spans = find_mentions(words, index_names(own_names(values), vocabulary.language))
    rows = [spans.codes[start:end].tolist() for start, end in pairwise(spans.indptr)]
    return [[row.count(code) for code in range(len(values))] for row in rows]


@pytest.mark.parametrize(
    ("keyword", "text", "found"),
    [
        ("graph", "Large GRAPHS.", True),
        ("graphs", "A graph", True),
        ("graph", "A paragraph on graphics", False),
        ("query", "Two queries", True),
        ("virus", "Viruses", True),
        ("class", "Classes", True),
        ("cache", "Caches", True),
        ("mesh", "Meshes", True),
        ("movie", "Movies", True),
        ("plan", "Planes", False),
        ("deep learning", "Deep-learning models", True),
        ("deep learning", "It is deep. Learning is not", False),
        ("deep learning", "deep\nlearning", False),
        ("C++", "Fast C++ code", True),
        ("C++", "Fast C code", False),
        ("caf\u00e9", "Cafe\u0301 society", True),
        ("IT", "Why it rains", False),
        ("IT", "WHY IT RAINS", False),
        ("IT", "The cost of IT", True),
        ("AIDS", "Foreign aid", False),
        ("AIDS", "Hearing aids", False),
        ("AIDS", "AIDS IN AFRICA", True),
        ("aid", "The spread of AIDS", False),
        ("DNA", "a text with dna and no capitals", True),
        ("dna", "Ancient DNA", True),
        ("GPU", "Many GPUs", True),
        ("GPUs", "One GPU", True),
        ("news", "A new method", False),
        ("economics", "Economic growth", False),
        ("information", "Flying in formation", False),
        ("CO2", "CO<sub>2</sub> levels", True),
        ("CO<sub>2</sub>", "CO&lt;sub&gt;2&lt;/sub&gt;", True),
        ("CO2", "CO\u2082 levels", True),
        ("R&D", "R&amp;D spending", True),
        ("sub", "CO<sub>2</sub>", False),
        ("multiscale", "Multi-scale models", True),
        ("Alzheimer disease", "Alzheimer's disease", True),
        ("visualization", "Visualisations", True),
        ("analysis", "Two analyses", True),
        ("mouse", "Of mice", True),
        ("Schrodinger", "Schr\u00f6dinger", True),
        ("r\u00e9seau", "Les r\u00e9seaux de neurones", True),
        ("Netzwerk", "Die Analyse von Netzwerken", True),
        ("red", "Las redes del mundo", True),
        ("сеть", "Нейронные сети", True),
        ("机器学习", "关于机器学习的研究", True),
    ],
)
def test_keywords_match_as_whole_words_in_any_case_and_number(keyword, text, found):
    assert bool(mentions(["\n".join(map(plain_text, text.split("\n")))], [keyword])[0][0]) == found


phrases = st.lists(st.sampled_from(["a", "b", "cats", "Cat", ".", "é", "-", "\n"]), max_size=8).map(" ".join)


@given(st.lists(phrases, min_size=1, max_size=4), st.lists(phrases, min_size=1, max_size=4))
def test_the_index_finds_what_a_plain_search_finds(texts, values):
    def count(text, value):
        words = [form for token in text.replace("\n", " newline ").split() for form in forms(token)]
        runs = ("".join(words[start:end]) for end in range(len(words) + 1) for start in range(end))
        return sum(run == "".join(forms(value.replace("\n", " "))) for run in runs)

    def forms(text):
        return list(filter(None, joined_forms(tokenise([text], "english"))))

    assert mentions(texts, values) == [[count(text, value) for value in values] for text in texts]


def test_a_text_may_hold_more_mentions_than_words():
    names = [" ".join(["owl"] * length) for length in (1, 2, 3)]
    found = list(places_of("owl " * 20, names, "english"))
    assert found == [(4 * start, 4 * end - 1) for start in range(20) for end in range(start + 1, min(start + 4, 21))]
