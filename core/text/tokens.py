"""What each word is like, and texts as arrays of such words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..compiled import Ints, inlined
from .forms import Forms, fold_spelling, singular
from .hashing import Hashes, hash_each
from .scanner import WORD, scan, split_spellings
from .stop_words import ANY_STOP_WORD, STOP_WORDS, language_code, main_language
from .texts import TokenRows, WordList

# Several of these may hold.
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


class Words(NamedTuple):
    """The tokens of some texts, in the form that kernels take."""

    indptr: Ints  # (texts + 1,)
    ids: Ints  # (tokens,): places in the vocabulary.
    flags: Ints  # (vocabulary,), as are the rest.
    hashes: Hashes  # Of each word's common form,
    shifts: Hashes  # and BASE to the power of its length.


@dataclass(frozen=True)
class Vocabulary:
    """Each list and array has an entry for each word as it is written."""

    spellings: list[str]
    forms: list[str]
    counts: Ints
    flags: Ints
    hashes: Hashes
    shifts: Hashes
    language: str

    def __getstate__(self) -> dict[str, Any]:
        """Workers need only the arrays."""
        return vars(self) | {"spellings": [], "forms": []}

    def words(self, rows: TokenRows) -> Words:
        return Words(*rows, self.flags, self.hashes, self.shifts)

    def language_code(self) -> str | None:
        counts = _function_word_counts(list(map(str.lower, self.spellings)), self.counts)
        return language_code(counts, int(self.counts[self.flags & PUNCTUATION == 0].sum()))

    def written(self, ids: Iterable[int]) -> str:
        """Return tokens as a text. Symbols that are no token, such as %, are lost."""
        text = ""
        for word in ids:
            is_closing = self.flags[word] & PUNCTUATION and self.spellings[word] not in "([\u2014"
            is_open = self.flags[word] & (JOINED | OPENING | LINE_END) or self.spellings[word] == "["
            text = (text.removesuffix(" ") if is_closing else text) + self.spellings[word] + " " * (not is_open)
        return text.removesuffix(" ")


class Tokens(NamedTuple):
    words: Words
    vocabulary: Vocabulary


def tokenise(texts: Iterable[str], language: str | None = None) -> Tokens:
    indptr, ids, keys, spellings = scan(list(texts))
    vocabulary = vocabulary_of(WordList(keys, spellings, np.bincount(ids, minlength=len(keys))), language)
    return Tokens(vocabulary.words(TokenRows(indptr, ids)), vocabulary)


def vocabulary_of(words: WordList, language: str | None = None) -> Vocabulary:
    spellings = split_spellings(words.spellings)
    bare = list(map(bare_word, spellings))
    folded = [word if word.isascii() and word.islower() else fold_spelling(word) or word for word in bare]
    language = language or main_language(_function_word_counts(folded, words.counts))
    stop_words = STOP_WORDS[language]
    common_form = Forms(language).of

    def form_of(word: str, lower: str) -> str:
        if word is not lower and _is_plural_acronym(word):
            return common_form(lower[:-1])
        # The spaces keep "in formation" apart from "information", while "multi-scale" meets "multiscale".
        return f" {lower} " if lower in stop_words else common_form(lower) or lower

    forms = list(map(form_of, bare, folded))
    flags = np.fromiter(map(_flags, spellings, bare, folded, repeat(stop_words)), np.int16, len(spellings))
    return Vocabulary(spellings, forms, words.counts, flags, *hash_each(forms), language)


def _function_word_counts(folded: Sequence[str], counts: Ints) -> dict[str, int]:
    found = dict.fromkeys(ANY_STOP_WORD, 0)
    for word, count in zip(folded, counts.tolist(), strict=True):
        if word in found:
            found[word] += count
    return found


def bare_word(token: str) -> str:
    if token.isascii() and token.isalnum():
        return token
    word = WORD.match(token)
    return word[0] if word else token


def _is_plural_acronym(word: str) -> bool:
    return len(word) > 2 and word[-1] == "s" and word[:-1].isupper()


def _flags(token: str, word: str, folded: str, stop_words: frozenset[str]) -> int:
    if token is folded and token.isalpha():  # Most words: plain, and in lower case.
        return LOWER | STOP * (token in stop_words) | PLURAL * (singular(token) != token)
    if token.isascii() and token.isalpha() and token.istitle() and len(token) > 1:  # Most others.
        return LOWER | CAPITAL | STOP * (folded in stop_words) | PLURAL * (singular(folded) != folded)
    if not WORD.match(token):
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


class Hashed(Protocol):
    @property
    def ids(self) -> Ints: ...
    @property
    def hashes(self) -> Hashes: ...
    @property
    def shifts(self) -> Hashes: ...


@inlined
def extended(run: np.uint64, words: Hashed, position: int) -> np.uint64:
    """Return the hash of a run of words with the one at this position added."""
    return np.uint64(run * words.shifts[words.ids[position]] + words.hashes[words.ids[position]])


def joined_forms(tokens: Tokens) -> list[str]:
    """Return each text's common forms, run together. Its hash is that of the whole run of words."""
    forms = [tokens.vocabulary.forms[word] for word in tokens.words.ids.tolist()]
    ends = tokens.words.indptr.tolist()
    return ["".join(forms[start:end]) for start, end in zip(ends, ends[1:], strict=False)]  # noqa: RUF007
