import re
from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from happygraph.core.text.scanner import WORD, scan, split_spellings
from happygraph.core.text.texts import concatenate_texts, pack_texts
from support.evidence import titled
from support.graphs import dataset_of

TAIL = "(?:['\u2019][sS](?!\\w))?(?:[-\u2010-\u2013/&'\u2019](?=\\w))?"
TOKEN = re.compile(rf"(?:{WORD.pattern}){TAIL}|[.,;:!?()\[\]\u2014\u3001\u3002\uff01\uff0c\uff1a\uff1b\uff1f\n]")
texts = st.lists(st.text(st.sampled_from("asS9_ +#'-/.(\n%é\u0301漢\u3002\0\ud800") | st.characters(), max_size=30))


def rows_of(indptr, ids, spellings):
    words = split_spellings(spellings)
    return [[words[word] for word in ids[start:end]] for start, end in pairwise(indptr)]


@given(texts)
def test_it_finds_what_a_regular_expression_finds(texts):
    indptr, ids, _, spellings = scan(texts)
    assert rows_of(indptr, ids, spellings) == list(map(TOKEN.findall, texts))


def test_many_distinct_words_keep_their_own_ids():
    words = [f"w{number}" for number in range(70_000)]
    column = concatenate_texts([pack_texts([" ".join(words)] * 2)])
    assert rows_of(*column.stored, column.words.spellings) == [words, words]


@given(texts, st.integers(0, 5))
def test_no_id_depends_on_how_the_texts_came_in_chunks(texts, cut):
    whole = concatenate_texts([pack_texts(texts)])
    joined = concatenate_texts([pack_texts(texts[:cut]), pack_texts(texts[cut:])])
    assert whole.words.spellings == joined.words.spellings
    assert np.array_equal(whole.stored.ids, joined.stored.ids)
    assert np.array_equal(whole.words.counts, joined.words.counts)


def test_a_short_text_is_kept_as_written_and_a_long_one_is_put_together_again():
    long = "Owls (and bats), it's said, hunt multi-legged prey. " * 9 + "Yes!"
    dataset = dataset_of(titled({0: "95% of <i>owls</i>", 1: long, 2: None}, {0: "A"}), text="title")
    assert dataset.texts_of(np.arange(3)) == [["95% of owls"], [long], [""]]
