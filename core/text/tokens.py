"""Texts as arrays of words, and the hashes by which runs of words are compared."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiled import Ints, inlined, kernel
from ..graph.adjacency import pointers
from .forms import Forms, fold_spelling, singular
from .stop_words import STOP_WORDS, main_language

# Scripts without spaces have no word boundaries, so each of their characters counts as a word.
UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_MARKS = "\u0300-\u036f\u0900-\u0963\u0966-\u0dff"  # Accents and Indic vowel signs belong to their word.
_WORD = rf"[{UNSPACED}]|(?:[^\W_{UNSPACED}]+|[{_MARKS}]+)+(?:[+#]+(?!\w))?"
_TAIL = "(?:['\u2019][sS](?!\\w))?(?:[-\u2010-\u2013/&'\u2019](?=\\w))?"  # A possessive, and what joins it to the next.
# Punctuation that ends a phrase is a token too, so that "deep. Learning" is not "deep learning".
TOKEN = re.compile(rf"(?:{_WORD}){_TAIL}|[.,;:!?()\[\]\u2014\u3001\u3002\uff01\uff0c\uff1a\uff1b\uff1f\n]")
_BARE_WORD = re.compile(_WORD)

# What a word is like. Several of these may hold.
PUNCTUATION = 1
STOP = 2
JOINED = 4  # To the next word, as by a hyphen.
LOWER = 8  # It has a small letter.
CAPITAL = 16
CAPITALS = 32  # Two or more.
ACRONYM = 64  # Up to four capitals, and nothing else but digits or a plural s.
PLURAL = 128  # Its common form drops an s of its own case: true of "AIDS", but not of "GPUs".
NUMBER = 256
OPENING = 512
LINE_END = 1024

BASE = 0x9E3779B97F4A7C15
Hashes = NDArray[np.uint64]


class Words(NamedTuple):
    """The tokens of some texts, in the form that kernels take."""

    indptr: Ints  # (texts + 1,)
    ids: Ints  # (tokens,): places in the vocabulary.
    flags: Ints  # (vocabulary,), as are the rest.
    hashes: Hashes  # Of each word's common form,
    shifts: Hashes  # and BASE to the power of its length.


@dataclass(frozen=True)
class Tokens:
    words: Words
    vocabulary: list[str]  # Each word as it is written.
    forms: list[str]
    language: str


def tokenise(texts: Iterable[str], language: str | None = None) -> Tokens:
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    rows = [np.array(list(map(numbers.__getitem__, TOKEN.findall(text))), np.int32) for text in texts]
    ids = np.concatenate([np.zeros(0, np.int32), *rows])
    vocabulary = list(numbers)
    bare = list(map(bare_word, vocabulary))
    folded = [fold_spelling(word) or word for word in bare]
    if language is None:
        frequencies: Counter[str] = Counter()
        for word, frequency in zip(folded, np.bincount(ids).tolist(), strict=True):
            frequencies[word] += frequency
        language = main_language(frequencies)
    stop_words = STOP_WORDS[language]
    common_form = Forms(language).of
    # The spaces keep "in formation" apart from "information", while "multi-scale" meets "multiscale".
    form_of = {word: f" {word} " if word in stop_words else common_form(word) or word for word in set(folded)}
    forms = [
        form_of[lower] if not _is_plural_acronym(word) else common_form(lower[:-1])
        for word, lower in zip(bare, folded, strict=True)
    ]
    flags = [_flags(*word, stop_words) for word in zip(vocabulary, bare, folded, strict=True)]
    indptr = pointers(np.array([len(row) for row in rows], np.int64))
    return Tokens(Words(indptr, ids, np.array(flags, np.int16), *hash_each(forms)), vocabulary, forms, language)


def bare_word(token: str) -> str:
    word = _BARE_WORD.match(token)
    return word[0] if word else token


def _is_plural_acronym(word: str) -> bool:
    return len(word) > 2 and word[-1] == "s" and word[:-1].isupper()


def _flags(token: str, word: str, folded: str, stop_words: frozenset[str]) -> int:
    if not _BARE_WORD.match(token):
        return PUNCTUATION | OPENING * (token == "(") | LINE_END * (token == "\n")
    capitals = 0 if word.islower() else sum(map(str.isupper, word))
    is_plural_acronym = _is_plural_acronym(word)
    return (
        STOP * (folded in stop_words)
        | JOINED * (token != word and not token[-1].isalnum())
        | LOWER * (word.upper() != word)
        | CAPITAL * (capitals > 0)
        | CAPITALS * (capitals > 1)
        | ACRONYM * (2 <= capitals <= 4 and (word.isupper() or is_plural_acronym))
        | PLURAL * (not is_plural_acronym and singular(folded) != folded)
        | NUMBER * word.isdigit()
    )


def letters_of(texts: Sequence[str]) -> tuple[Ints, NDArray[np.uint32]]:
    """Return the texts as rows of code points."""
    letters = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.uint32).copy()
    return pointers(np.array(list(map(len, texts)), np.int64)), letters


def hash_each(texts: Sequence[str]) -> tuple[Hashes, Hashes]:
    """Return polynomial hashes (Karp and Rabin, 1987), and the shifts by which they are chained."""
    return _hash_rows(*letters_of(texts))


@kernel
def _hash_rows(indptr: Ints, letters: NDArray[np.uint32]) -> tuple[Hashes, Hashes]:
    hashes = np.zeros(len(indptr) - 1, np.uint64)
    shifts = np.ones(len(indptr) - 1, np.uint64)
    for row in range(len(hashes)):
        for place in range(indptr[row], indptr[row + 1]):
            hashes[row] = hashes[row] * np.uint64(BASE) + np.uint64(letters[place])
            shifts[row] *= np.uint64(BASE)
    return hashes, shifts


@inlined
def extended(run: np.uint64, words: Words, position: int) -> np.uint64:
    """Return the hash of a run of words with the one at this position added."""
    return np.uint64(run * words.shifts[words.ids[position]] + words.hashes[words.ids[position]])


@inlined
def bucket(run: np.uint64, size: int) -> int:
    """Return a hash's place in a table whose size is a power of two."""
    return np.int64((run * np.uint64(BASE)) >> np.uint64(32)) & (size - 1)  # type: ignore[return-value]


def joined_forms(tokens: Tokens) -> list[str]:
    """Return each text's common forms, run together. Its hash is that of the whole run of words."""
    forms = [tokens.forms[word] for word in tokens.words.ids.tolist()]
    ends = tokens.words.indptr.tolist()
    return ["".join(forms[start:end]) for start, end in zip(ends, ends[1:], strict=False)]  # noqa: RUF007
