"""Abbreviations that the texts define, as in "bit-patterned media (BPM)", found after Schwartz and Hearst (2003)."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from .tokens import CAPITALS, OPENING, PUNCTUATION, STOP, Tokens, bare_word

LONGEST = 10  # Letters of an abbreviation, and words of its long form.
AGREEMENT = 0.75  # The share of its definitions that one meaning must have.


def definitions(tokens: Tokens) -> Iterator[tuple[str, str]]:
    """Yield each abbreviation in brackets with the words before it that it stands for."""
    indptr, ids, flags, *_ = tokens.words
    spellings = tokens.vocabulary.spellings
    opened = np.flatnonzero((flags & OPENING > 0)[ids[:-2]])
    opened = opened[flags[ids[opened + 1]] & CAPITALS > 0]
    starts = np.maximum(indptr[np.searchsorted(indptr, opened, "right") - 1], opened - LONGEST)
    for start, end in zip(starts.tolist(), opened.tolist(), strict=True):
        if spellings[ids[end + 2]] != ")":
            continue
        short = bare_word(spellings[ids[end + 1]])
        marks = np.flatnonzero(flags[ids[start:end]] & PUNCTUATION)
        before = ids[start + (marks[-1] + 1 if len(marks) else 0) : end].tolist()
        first = _first_word(short, [bare_word(spellings[word]) for word in before])
        if first is not None and not flags[before[first]] & STOP:
            yield short, tokens.vocabulary.written(before[first:])


def abbreviates(short: str, long: str) -> bool:
    """Say whether a keyword's bracket holds its abbreviation, or that of its last words.

    >>> [abbreviates(*pair) for pair in [("mr", "magnetic resonance"), ("VI", "Cr"), ("II", "iridium")]]
    [True, False, False]
    """
    is_valence = re.fullmatch("I{2,3}|IV|VI{1,3}", short.upper()) and " " not in long.strip()
    if is_valence or not re.fullmatch(r"[^\W_][\w&/-]*[^\W_]", short):
        return False
    words = re.findall(r"[^\W_]+", long)
    first = _first_word(re.sub(r"[\W_]", "", short), words) if words else None
    # In small letters it may be a word, as in "mercury (metal)".
    return first is not None and (sum(map(str.isupper, short)) > 1 or (first == 0 and len(short) <= len(words) + 1))


def _first_word(short: str, words: Sequence[str]) -> int | None:
    """Find the abbreviation's letters from the right. Its first must start a word, which starts the long form.

    >>> _first_word("HMMs", ["we", "fit", "hidden", "Markov", "models"]), _first_word("USA", ["in", "Ohio"])
    (2, None)
    """
    letters = short.removesuffix("s").lower()
    text = " ".join(words).lower()
    position = len(text)
    for letter in reversed(letters[1:]):
        position = text.rfind(letter, 0, max(position, 0))
    position = f" {text}".rfind(f" {letters[0]}", 0, position + 1) if position > 0 else -1
    first = text.count(" ", 0, position)
    fits = len(letters) <= LONGEST and len(words) - first <= min(len(letters) + 5, 2 * len(letters))
    return first if position >= 0 and fits and letters not in text[position:].split() else None


def unambiguous(meanings: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return the meaning of each abbreviation, unless its definitions disagree."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for short, long in meanings:
        counts[short][long] += 1
    usual = {short: max(sorted(found), key=found.__getitem__) for short, found in counts.items()}
    return {short: long for short, long in usual.items() if counts[short][long] >= AGREEMENT * counts[short].total()}
