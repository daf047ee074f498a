"""Nodes' texts as arrays: which words they use, and which values they mention."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..core.compiled import Ints, kernel
from ..core.graph.adjacency import pointers, row_of_each
from ..core.graph.labels import Labels
from ..core.graph.values import fold_spelling

# Scripts without spaces have no word boundaries, so each of their characters counts as a word.
_UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_MARKS = "\u0300-\u036f\u0900-\u0963\u0966-\u0dff"  # Accents and Indic vowel signs belong to their word.
_WORD = rf"[{_UNSPACED}]|(?:[^\W_{_UNSPACED}]+|[{_MARKS}]+)+(?:[+#]+(?!\w))?"
# Punctuation that ends a phrase is a token too, so that "deep. Learning" is not "deep learning".
_TOKEN = re.compile(rf"{_WORD}|[.,;:!?()\[\]\u2014\u3001\u3002\uff01\uff0c\uff1a\uff1b\uff1f\n]")


class Corpus(NamedTuple):
    words: "sparse.csr_array[np.float32]"  # (nodes, words): TF-IDF, in rows of length 1.
    mentions: "sparse.csr_array[np.float32]"  # (nodes, values): how often the text names the value.
    title_mentions: "sparse.csr_array[np.float32]"  # The same for the first text property, such as a title.
    value_words: "sparse.csr_array[np.float32]"  # (values, words): each word's share of the value's name.

    def mentioned(self) -> Labels:
        indptr = self.mentions.indptr.astype(np.int64)
        codes = self.mentions.indices.astype(np.int32)
        return Labels(indptr, codes, self.mentions.shape[1])


def stem(word: str) -> str:
    """Return the form that a word shares with its simple plural.

    >>> [stem(a) == stem(b) for a, b in [("Boxes", "box"), ("queries", "query"), ("plane", "plan")]]
    [True, True, False]
    """
    word = fold_spelling(word) or word
    if len(word) <= 3:
        return word
    if word.endswith(("sses", "iases")):
        return word[:-2]
    if word.endswith("s") and not word.endswith(("ss", "ias")):
        word = word[:-1]
    # "cache" must meet "caches" as "box" meets "boxes", "virus" "viruses", and "movie" "movies" as "query" "queries".
    return re.sub(r"(?<=\w\w)ie$", "y", re.sub(r"(?<=\w\wu)se$|(?<=\w[xz])e$|(?<=[cs]h)e$", "", word))


def find_mentions(text: str, value: Any) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each place where the text names the value."""
    wanted = [stem(token) for token in _TOKEN.findall(str(value))]
    tokens = list(_TOKEN.finditer(text))
    stems = [stem(token.group()) for token in tokens]
    for start in range(len(tokens) if wanted else 0):
        if stems[start : start + len(wanted)] == wanted:
            yield tokens[start].start(), tokens[start + len(wanted) - 1].end()


def build_corpus(texts: Sequence[str], values: Sequence[Any]) -> Corpus:
    """Match whole words, in any case and with simple plurals. Linear in the length of the texts."""
    indptr, tokens, stems = _tokenise(["\n", *texts, *map(str, values)])
    line_break = tokens[0]
    split = len(texts) + 1
    text_rows = indptr[1 : split + 1]
    value_rows = indptr[split:]
    found = _match(text_rows, value_rows, tokens, line_break, *_index_phrases(value_rows, tokens, stems))
    nodes, codes, in_title = np.array(found, np.int64).reshape(-1, 3).T
    shape = len(texts), len(values)
    words = _count_words(text_rows, tokens, stems)
    value_words = _count_words(value_rows, tokens, stems)
    rarity = np.log((1 + len(texts)) / (1 + np.bincount(words.indices, minlength=stems))) + 1e-3
    words.data = ((1 + np.log(words.data)) * rarity[words.indices]).astype(np.float32)
    words.data /= np.sqrt((words * words).sum(axis=1))[row_of_each(words.indptr)]
    value_words.data = rarity[value_words.indices].astype(np.float32)
    value_words.data /= value_words.sum(axis=1)[row_of_each(value_words.indptr)]
    return Corpus(
        words,
        sparse.csr_array((np.ones(len(nodes), np.float32), (nodes, codes)), shape=shape),
        sparse.csr_array((in_title.astype(np.float32), (nodes, codes)), shape=shape),
        value_words,
    )


def _tokenise(texts: Sequence[str]) -> tuple[Ints, Ints, int]:
    """Return the texts as rows of stem numbers, and how many stems there are."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    rows = [np.array(list(map(numbers.__getitem__, _TOKEN.findall(text))), np.int32) for text in texts]
    stems = [stem(word) for word in numbers]
    stem_numbers = {word: number for number, word in enumerate(sorted(set(stems)))}
    tokens = np.array([stem_numbers[word] for word in stems], np.int32)[np.concatenate(rows)]
    return pointers(np.array([len(row) for row in rows])), tokens, len(stem_numbers)


def _count_words(rows: Ints, tokens: Ints, stems: int) -> "sparse.csr_array[np.float32]":
    entries = row_of_each(rows), tokens[rows[0] : rows[-1]]
    return sparse.csr_array((np.ones(len(entries[0]), np.float32), entries), shape=(len(rows) - 1, stems))


def _index_phrases(value_rows: Ints, tokens: Ints, stems: int) -> tuple[Ints, Ints, Ints]:
    """File each value under its rarest word, so that common words trigger few comparisons."""
    owners = row_of_each(value_rows)
    words = tokens[value_rows[0] :]
    order = np.lexsort((np.bincount(tokens)[words], owners))
    codes, first = np.unique(owners[order], return_index=True)
    rarest = order[first]
    by_word = np.argsort(words[rarest], kind="stable")
    offsets = rarest + value_rows[0] - value_rows[codes]
    return pointers(np.bincount(words[rarest], minlength=stems)), codes[by_word], offsets[by_word]


@kernel
def _match(
    text_rows: Ints, value_rows: Ints, tokens: Ints, line_break: int, filed: Ints, codes: Ints, offsets: Ints
) -> list[int]:
    """Return node, value code and whether it is on the first line, for each mention, in one flat list."""
    found = []
    for node in range(len(text_rows) - 1):
        in_title = 1
        for position in range(text_rows[node], text_rows[node + 1]):
            if tokens[position] == line_break:
                in_title = 0
            for entry in range(filed[tokens[position]], filed[tokens[position] + 1]):
                phrase = tokens[value_rows[codes[entry]] : value_rows[codes[entry] + 1]]
                start = position - offsets[entry]
                matches = text_rows[node] <= start <= text_rows[node + 1] - len(phrase)
                for step in range(len(phrase)):
                    matches = matches and tokens[start + step] == phrase[step]
                if matches:
                    found.append(node)
                    found.append(np.int64(codes[entry]))  # type: ignore[arg-type]
                    found.append(in_title)
    return found
