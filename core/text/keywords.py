"""Which keywords are one, and the names under which each may stand in a text."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Ints
from .abbreviations import abbreviates, definitions, unambiguous
from .forms import english_form, fold_spelling
from .markup import plain_text
from .tokens import Tokens, tokenise

_BETWEEN_WORDS = re.compile("(?<=\\w)(?:['\u2019]s\\b)?[-\u2010-\u2013/_ ,]+(?=\\w)|['\u2019]s$")
_DEFINED = re.compile(r"(.+?) ?\(([^()]+)\)")
_ACRONYM = re.compile(r"[A-Z]{2,4}")
_WHOLE_ACRONYM = re.compile(r"([A-Z]{2,4})s?")
_PLAIN = re.compile(
    r"[A-Za-z][a-z]*(?:(?: |-|, )[A-Za-z][a-z]*)*"
)  # Most keywords: no rule but that for words applies.


class Names(NamedTuple):
    """The ways in which a text may name each value."""

    texts: list[str]
    codes: Ints  # (names,)
    abbreviations: dict[str, str]  # All that the texts define, with a long form for each.

    def of(self, code: int, value: Any) -> list[str]:
        """A new value has no code here, and goes by itself and its abbreviation."""
        own = [self.texts[place] for place in np.flatnonzero(self.codes == code).tolist()]
        return own or [str(value), *(half for pair in self.abbreviations.items() if value in pair for half in pair)]


def own_names(values: Sequence[Any]) -> Names:
    return Names([plain_text(str(value)) for value in values], np.arange(len(values), dtype=np.int32), {})


def uses_case(names: Sequence[str]) -> bool:
    """Say whether capitals mark an acronym. In some vocabularies, such as Keywords Plus, everything has them."""
    long = [name for name in names if len(name) > 5]
    return 2 * sum(map(str.isupper, long)) <= len(long)


def keyword_key(keyword: str, cased: bool = True) -> str:
    """Return what the forms of one keyword have in common.

    >>> [keyword_key(a) == keyword_key(b) for a, b in [("Time-series", "time series"), ("AIDS", "aid"), ("1-2", "12")]]
    [True, False, False]
    """
    if _PLAIN.fullmatch(keyword):
        return "".join(map(_word_key, keyword.lower().replace("-", " ").replace(",", "").split()))
    keyword = plain_text(keyword).strip("\"'\u201c\u201d").removesuffix(".") or keyword
    if cased and (acronym := _WHOLE_ACRONYM.fullmatch(keyword)):
        return acronym[1]  # In capitals, since PET is not the singular of "pets".
    key = ""
    for form in map(_word_key, filter(None, _BETWEEN_WORDS.split(keyword))):
        key += " " * (key[-1:].isdigit() and form[:1].isdigit()) + form
    return key


@lru_cache(maxsize=2**16)
def _word_key(word: str) -> str:
    return english_form(fold_spelling(word.removesuffix("s") if _ACRONYM.fullmatch(word.removesuffix("s")) else word))


def join_keywords(values: Sequence[Any], texts: Tokens | None) -> tuple[list[object], dict[str, str]]:
    """Return a key for each value that is the same for those that are one keyword, and the abbreviations."""
    keywords = [value for value in values if isinstance(value, str)]
    cased = uses_case(keywords)
    own = definitions(tokenise(filter(_DEFINED.fullmatch, keywords), "english"))
    defined = [*own, *(definitions(texts) if texts else ())]
    key_of = {text: keyword_key(text, cased) for pair in set(defined) for text in pair}
    long_keys = unambiguous((key_of[short], key_of[long]) for short, long in defined)
    abbreviations = {short: long for short, long in sorted(defined) if long_keys.get(key_of[short]) == key_of[long]}
    in_small_letters = {keyword.lower() for keyword in keywords if len(keyword) <= 4 and not keyword.isupper()}

    def key(keyword: str) -> str:
        if parts := _DEFINED.fullmatch(keyword):
            outside, inside = (keyword_key(part, cased) for part in parts.groups())
            if abbreviates(parts[2], parts[1]) or long_keys.get(inside) == outside:
                keyword = parts[1]
            elif abbreviates(parts[1], parts[2]) or long_keys.get(outside) == inside:
                keyword = parts[2]
        plain = keyword_key(keyword, cased)
        if plain not in long_keys and plain != keyword and plain.isupper() and plain.lower() in in_small_letters:
            return keyword_key(plain.lower())  # "GPUs", where "GPU" is mostly written "gpu".
        # "map" is not "maximum a posteriori", whatever "MAP" is.
        return plain if keyword[1:].islower() else long_keys.get(plain, plain)

    return [key(value) if isinstance(value, str) else code for code, value in enumerate(values)], abbreviations


def names_of(values: Sequence[Any], keys: Sequence[object], codes: Ints, abbreviations: dict[str, str]) -> Names:
    """Return every spelling of the joined keywords, with both halves of each abbreviation."""
    names = own_names(values)
    pairs = set(zip(names.texts, codes.tolist(), strict=True))
    code_of = dict(zip(keys, codes.tolist(), strict=True))
    cased = uses_case(names.texts)
    for text, code in list(pairs):
        if parts := _DEFINED.fullmatch(text):
            halves = parts.groups()
            pairs |= {(half, code) for half in halves if code_of.get(keyword_key(half, cased)) == code}
            pairs |= {(long, code) for short, long in (halves, halves[::-1]) if abbreviates(short, long)}
    for short, long in abbreviations.items():
        if (joined := code_of.get(keyword_key(long, cased))) is not None:
            pairs |= {(short, joined), (long, joined)}
    ordered = sorted(pairs)
    return Names([text for text, _ in ordered], np.array([code for _, code in ordered], np.int32), abbreviations)
