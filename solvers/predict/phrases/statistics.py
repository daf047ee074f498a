"""What all the texts say about a phrase, and what the known keywords say about its words."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.compiled import Floats, Ints, inlined, kernel, prefetch
from ....core.graph.adjacency import row_of_each
from ....core.graph.sharded import Shard
from ....core.text.hashing import Hashes, bucket, hash_each
from ....core.text.tokens import LINE_END, PUNCTUATION, extended, joined_forms, tokenise
from ..evidence.text_source import corpus_of
from ..scopes import Context, Fold
from .boundaries import Passages, can_bound_phrase, closes, grammar_of, opens, passages_of, starts_phrase

LONGEST = 4  # Words in a phrase.
MOST_BUCKETS = 2**22
MOST_TEXTS = 20_000  # Enough for counts that are used as logarithms and shares.
MOST_TIMES = 2**16 - 1  # A word that is commoner than this in those texts is counted only so far.
LOOK_AHEAD = 4  # Words, whose buckets load while those of this one are counted.
ENDING = 3  # Letters that tell a noun from "-ing" or "-ed".
TEXTS, TIMES, OPENS, CLOSES, IN_TITLES, _LATEST_TEXT = COUNTED = range(6)
ANYWHERE, FIRST, LAST, ALONE = PLACES = range(4)


class PhraseCounts(NamedTuple):
    """Counts by a phrase's hash, in a table of fixed size. Two phrases seldom share a bucket."""

    counts: NDArray[np.uint16]  # (buckets, COUNTED)
    text_count: int
    abbreviations: Hashes  # Sorted,
    long_forms: Hashes  # and what each stands for.


class WordRates(NamedTuple):
    """How much likelier each word is in a known keyword than in a text, as logarithms."""

    by_word: Floats  # (vocabulary, PLACES)
    by_ending: Floats  # (vocabulary, PLACES): the same for all words that end alike.


def count_phrases(context: Context) -> PhraseCounts:
    corpus = corpus_of(context)
    texts = np.flatnonzero(context.sample(MOST_TEXTS))
    words = passages_of(corpus.vocabulary.words(context.task.sharded.tokens(texts)), context.once(grammar_of))
    size = 2 ** int(np.clip(np.log2(4 * len(words.ids) + 1), 10, np.log2(MOST_BUCKETS)))
    counts = np.zeros((size, len(COUNTED)), np.uint16)
    _count(words, counts)
    pairs = corpus.names.abbreviations
    short, long = (
        hash_each(joined_forms(tokenise(each, corpus.vocabulary.language)))[0] for each in (pairs, pairs.values())
    )
    order = np.lexsort((long, short))
    return PhraseCounts(counts, len(texts), short[order], long[order])


@inlined
def _prefetch_buckets(words: Passages, start: int, end: int, counts: NDArray[np.uint16]) -> None:
    run = np.uint64(0)
    for last in range(start, min(start + LONGEST, end)):
        run = extended(run, words, last)
        prefetch(counts, bucket(run, len(counts)))


@kernel
def _count(words: Passages, counts: NDArray[np.uint16]) -> None:
    for text in range(len(words.indptr) - 1):
        first, end = words.indptr[text], words.indptr[text + 1]
        in_title = True
        for start in range(first, end):
            _prefetch_buckets(words, start + LOOK_AHEAD, end, counts)
            in_title &= words.flags[start] & LINE_END == 0
            run = np.uint64(0)
            for last in range(start, min(start + LONGEST, end) if starts_phrase(words, start) else 0):
                if words.flags[last] & PUNCTUATION:
                    break
                run = extended(run, words, last)
                if can_bound_phrase(words, last):
                    place = bucket(run, len(counts))
                    counts[place, TEXTS] += counts[place, _LATEST_TEXT] != text + 1
                    counts[place, _LATEST_TEXT] = text + 1
                    if counts[place, TIMES] < MOST_TIMES:
                        counts[place, TIMES] += 1
                        counts[place, OPENS] += opens(words, start, first)
                        counts[place, CLOSES] += closes(words, last, end)
                        counts[place, IN_TITLES] += in_title


class WordGroups:
    """The words of the texts and of the values, grouped by their common form and by their ending."""

    def __init__(self, context: Context) -> None:
        corpus = corpus_of(context)
        self.values = corpus.value_tokens.words
        forms = [*corpus.vocabulary.forms, *corpus.value_tokens.vocabulary.forms]
        self.size = len(corpus.vocabulary.forms)
        self.groups = [
            np.unique(hash_each(keys)[0], return_inverse=True)[1]
            for keys in (forms, [form[-ENDING:] for form in forms])
        ]
        known = np.flatnonzero(context.task.known.present() & context.sample(10 * MOST_TEXTS))
        counts, _ = corpus.shards.at(known, _count_tokens, len(forms))
        self.in_texts = np.sum(counts, axis=0)


def _count_tokens(shard: Shard, rows: Ints, size: int) -> Ints:
    counts = np.zeros(size, np.int64)
    for start in range(0, len(rows), MOST_TEXTS):
        counts += np.bincount(shard.tokens(rows[start : start + MOST_TEXTS]).ids, minlength=size)
    return counts


def word_rates(fold: Fold) -> WordRates:
    """Each word's rate is pulled towards that of its ending, and that towards the rate of all words."""
    vocabulary = fold.context.once(WordGroups)
    indptr, ids, *_ = vocabulary.values
    values = row_of_each(indptr)
    is_first = np.arange(len(ids)) == indptr[values]
    is_last = np.arange(len(ids)) == indptr[values + 1] - 1
    # Roots, because a few very common keywords should not speak for their endings.
    weights = np.sqrt(fold.frequencies[values])
    by_word, by_ending = (np.empty((vocabulary.size, len(PLACES)), np.float32) for _ in range(2))
    for place, chosen in zip(PLACES, (True, is_first, is_last, is_first & is_last), strict=True):
        in_keywords = np.bincount(ids + vocabulary.size, weights * chosen, len(vocabulary.in_texts))
        overall = (in_keywords.sum() + 1) / (vocabulary.in_texts.sum() + 1)
        word, ending = vocabulary.groups
        ending_rate = _pulled(ending, in_keywords, vocabulary.in_texts, overall, strength=2)
        word_rate = _pulled(word, in_keywords, vocabulary.in_texts, ending_rate, strength=0.5)
        by_ending[:, place] = np.log(ending_rate / overall)[: vocabulary.size]
        by_word[:, place] = np.log(word_rate / overall)[: vocabulary.size]
    return WordRates(by_word, by_ending)


def _pulled(groups: Ints, hits: Floats | Ints, trials: Ints, prior: Floats | float, strength: float) -> Floats:
    """Return each word's group's rate, with a prior that is worth `strength` hits."""
    return np.asarray(
        (np.bincount(groups, hits)[groups] + strength) / (np.bincount(groups, trials)[groups] + strength / prior)
    )
