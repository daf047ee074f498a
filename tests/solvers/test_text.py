import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.solvers.text import build_corpus, find_mentions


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
        ("机器学习", "关于机器学习的研究", True),
    ],
)
def test_keywords_match_as_whole_words_in_any_case_and_number(keyword, text, found):
    assert bool(build_corpus([text], [keyword]).mentions.nnz) == found


phrases = st.lists(st.sampled_from(["a", "b", "cats", "Cat", ".", "é", "-", "\n"]), max_size=8).map(" ".join)


@given(st.lists(phrases, min_size=1, max_size=4), st.lists(phrases, min_size=1, max_size=4))
def test_the_index_finds_what_a_plain_search_finds(texts, values):
    expected = [[len(list(find_mentions(text, value))) for value in values] for text in texts]
    assert build_corpus(texts, values).mentions.toarray().tolist() == expected
