"""Where a phrase may start and end. That depends on its text: on the language, and on who is named in it."""

from typing import NamedTuple

import numpy as np

from ....core.compiled import Ints, inlined, kernel
from ....core.text.hashing import Hashes
from ....core.text.stop_words import STOP_WORDS
from ....core.text.tokens import CAPITAL, JOINED, LINE_END, LOWER, NUMBER, OPENING, PUNCTUATION, STOP, Vocabulary, Words
from .usage import WordUsage
from .word_classes import (
    ADJECTIVE,
    AFTER_NAME,
    AND,
    BEFORE_NAME,
    FULL_STOP,
    LETTER,
    NEVER_ALONE,
    NEVER_FIRST,
    NEVER_LAST,
    PROPER,
    REPLY,
    YEAR,
    classify_words,
)

LONGEST = 4  # Words in a phrase.
LANGUAGES = len(STOP_WORDS)
CAPITALISED_VOTE = 0.4  # "Die" and "Na" may be German and Portuguese, or a tool and sodium.
HEAD_START = 0.5  # Of the collection's language.
PERSON = 1 << 25


class Grammar(NamedTuple):
    flags: Ints  # (vocabulary,), as is the next.
    function_in: Ints  # A bit for each language.
    language: int  # The bit of the collection's.


class Passages(NamedTuple):
    """Texts as in `Words`, but with flags for each place, since a word need not play one part everywhere."""

    indptr: Ints
    ids: Ints
    flags: Ints  # (tokens,)
    hashes: Hashes
    shifts: Hashes


def grammar_of(vocabulary: Vocabulary, usage: WordUsage) -> Grammar:
    return Grammar(*classify_words(vocabulary, usage), list(STOP_WORDS).index(vocabulary.language))


def passages_of(words: Words, grammar: Grammar) -> Passages:
    flags = grammar.flags[words.ids]
    _mark(words, grammar, flags)
    return Passages(words.indptr, words.ids, flags, words.hashes, words.shifts)


@kernel
def _mark(words: Words, grammar: Grammar, flags: Ints) -> None:
    for text in range(len(words.indptr) - 1):
        first, end = words.indptr[text], words.indptr[text + 1]
        languages = _languages(words.ids[first:end], grammar)
        for position in range(first, end):
            is_function_word = grammar.function_in[words.ids[position]] & languages > 0
            flags[position] = flags[position] & ~STOP | STOP * is_function_word
        is_reply = _at(flags, first, first, end) & REPLY > 0  # Its title names those to whom it replies.
        for position in range(first, end):
            is_reply &= flags[position] & LINE_END == 0
            is_proper = flags[position] & (PROPER | PERSON) == PROPER
            if is_proper and (is_reply or _names_person(flags, position, first, end)):
                for other in range(first, end):
                    flags[other] |= PERSON * (words.hashes[words.ids[other]] == words.hashes[words.ids[position]])


@kernel
def _languages(ids: Ints, grammar: Grammar) -> int:
    """Return the bits of a text's main language, and of any from which it has two more function words."""
    votes = np.zeros(LANGUAGES)
    votes[grammar.language] = HEAD_START
    for word in ids:
        for language in range(LANGUAGES if grammar.function_in[word] else 0):
            if grammar.function_in[word] >> language & 1:
                votes[language] += CAPITALISED_VOTE if grammar.flags[word] & CAPITAL else 1
    main = 1 << int(np.argmax(votes))
    found = main
    first_word = np.full(LANGUAGES, -1)
    for word in ids:
        is_symbol = grammar.flags[word] & CAPITAL and grammar.flags[word] & LOWER
        is_foreign = grammar.function_in[word] and not grammar.function_in[word] & main and not is_symbol
        for language in range(LANGUAGES if is_foreign else 0):
            if grammar.function_in[word] >> language & 1:
                found |= (0 <= first_word[language] != word) << language
                first_word[language] = word
    return found


@inlined
def _at(flags: Ints, position: int, first: int, end: int) -> int:
    return flags[position] if first <= position < end else PUNCTUATION | LINE_END


@inlined
def _names_person(flags: Ints, position: int, first: int, end: int) -> bool:
    """As in "Dr Ash", "J. Ash", "Ash et al.", "Ash (2020)" and "Ash and Elm (2020)"."""
    before = position - 1 - (_at(flags, position - 1, first, end) & FULL_STOP > 0)
    preceding = _at(flags, before, first, end)
    if preceding & BEFORE_NAME or (before < position - 1 and preceding & LETTER and preceding & CAPITAL):
        return True
    after = position + 1
    if _at(flags, after, first, end) & AND and _at(flags, after + 1, first, end) & CAPITAL:
        after += 2
    following = _at(flags, after, first, end)
    is_cited = (
        following & OPENING
        and _at(flags, after + 1, first, end) & YEAR
        and _at(flags, after + 2, first, end) & PUNCTUATION
    )
    return bool(following & AFTER_NAME or is_cited)


@inlined
def can_bound_phrase(words: Passages, position: int) -> bool:
    return words.flags[position] & (PUNCTUATION | STOP) == 0  # type: ignore[no-any-return]


@inlined
def phrase_limit(words: Passages, start: int, end: int) -> int:
    """A phrase runs from `start` to any word before this limit that can bound one."""
    if not can_bound_phrase(words, start) or words.flags[start] & NUMBER:
        return start
    limit = start + 1
    while limit < min(start + LONGEST, end) and not words.flags[limit] & PUNCTUATION:
        limit += 1
    return limit


@inlined
def opens(words: Passages, start: int, first: int) -> bool:
    """Say whether nothing that could belong to the phrase stands before it."""
    return start == first or not can_bound_phrase(words, start - 1)


@inlined
def closes(words: Passages, last: int, end: int) -> bool:
    return last + 1 == end or (not can_bound_phrase(words, last + 1) and words.flags[last] & JOINED == 0)


@inlined
def could_be_keyword(words: Passages, start: int, last: int, first: int, end: int) -> bool:
    """Say whether a phrase is whole at this place in the text from `first` to `end`, and names no person."""
    flags = words.flags
    head, tail = flags[start], flags[last]
    before = _at(flags, start - 1, first, end)
    if head & NEVER_FIRST or tail & (NEVER_LAST | YEAR) or (start == last and head & NEVER_ALONE):
        return False
    # "assisted" of "ion-assisted" and "txt" of "data.txt" are pieces, but "Cas9" of "CRISPR-Cas9" is not.
    if not head & CAPITAL and (before & JOINED or (before & FULL_STOP and flags[first] & CAPITAL)):
        return False
    if tail & JOINED and (tail & LETTER or (start == last and not tail & CAPITAL)):
        return False
    if tail & ADJECTIVE and not closes(words, last, end):
        return False
    if tail & NUMBER and _at(flags, last + 1, first, end) & FULL_STOP and _at(flags, last + 2, first, end) & NUMBER:
        return False
    # A law or a model may bear a name.
    return not tail & PERSON
