"""The stems of each candidate. Where those of one are all among another's, the two say one thing twice."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.compiled import Ints, kernel
from ....core.graph.adjacency import row_of_each
from ....core.graph.labels import BLANK
from ....core.text.hashing import Hashes, find_sorted
from ....core.text.tokens import CAPITALS, Tokens, Vocabulary, bare_word, tokenise
from ...task import Task
from ...text.columns import NO_STEM, stem_hashes
from ...text.wording import Wording
from ..phrases.ids import NEW, codes_among
from ..scopes import Context

MOST_STEMS = 10
MOST_ABBREVIATED = 1_000
FEWEST_INITIALS = 3
NO_IDS = np.zeros(0, np.int64)
_WORD = re.compile(r"[^\W\d_]+")


class Stems(NamedTuple):
    """An abbreviation counts as its long form, so that "patterned media" is a part of "BPM recording"."""

    language: str
    of_value: Hashes  # (values, MOST_STEMS), padded with NO_STEM.
    abbreviations: Hashes  # Sorted,
    long_forms: Hashes  # and the (abbreviations, MOST_STEMS) that each stands for.

    def spelled_out(self, stems: Hashes) -> Hashes:
        return _spell_out(stems, self.abbreviations, self.long_forms)


class GraphStems:
    """The stems of any candidate in one graph. `further` are values that the model lacks, and `ids` theirs."""

    def __init__(self, stems: Stems, wording: Wording | None, further: Sequence[str] = (), ids: Ints = NO_IDS) -> None:
        self.stems = stems
        self.of_word = wording.stems if wording else stems.abbreviations[:0]
        self.further_ids, first = np.unique(ids, return_index=True)
        self.of_further = stems.of_value[:0]
        if further:
            self.of_further = stems.spelled_out(_stem_table(tokenise(further, stems.language)))[first]

    def of(self, ids: Ints, words: Ints) -> Hashes:
        """Return (nodes, candidates, MOST_STEMS). `words` spells the candidates that are new phrases."""
        is_phrase = ids >= NEW
        stems = self.stems.of_value[codes_among(ids)]
        if words.size and is_phrase.any():
            own = np.where(words[is_phrase] == BLANK, NO_STEM, self.of_word[words[is_phrase]])
            stems[is_phrase] = self.stems.spelled_out(own)
        places = find_sorted(self.further_ids, ids)
        stems[places >= 0] = self.of_further[places[places >= 0]]
        return stems


def stems_of(context: Context) -> Stems:
    task = context.task
    values = context.value_tokens
    language = values.vocabulary.language
    in_use = _in_capitals(values.vocabulary, values.vocabulary.counts)
    if task.corpus:
        in_use |= _in_capitals(task.corpus.vocabulary, context.word_counts)
    guessed = _by_initials(task, in_use)
    pairs = {
        **task.abbreviations,
        **{short: long for short, long in guessed.items() if short not in task.abbreviations},
    }
    abbreviations, first = np.unique(_stem_table(tokenise(pairs, language))[:, 0], return_index=True)
    long_forms = _stem_table(tokenise(pairs.values(), language))[first[abbreviations != NO_STEM]]
    abbreviations = abbreviations[abbreviations != NO_STEM]
    return Stems(language, _spell_out(_stem_table(values), abbreviations, long_forms), abbreviations, long_forms)


def _in_capitals(vocabulary: Vocabulary, counts: Ints) -> set[str]:
    words = np.flatnonzero((vocabulary.flags & CAPITALS > 0) & (counts > 0))
    return {bare_word(vocabulary.spellings[word]) for word in words.tolist()}


def _by_initials(task: Task, in_use: set[str]) -> dict[str, str]:
    """Titles use abbreviations without defining them. Return the commonest value for each that is in use."""
    found: dict[str, str] = {}
    for code in task.known.commonest(MOST_ABBREVIATED).tolist():
        initials = "".join(word[0] for word in _WORD.findall(str(task.values[code]))).upper()
        if len(initials) >= FEWEST_INITIALS and initials in in_use:
            found.setdefault(initials, str(task.values[code]))
    return found


def _stem_table(names: Tokens) -> Hashes:
    words, vocabulary = names
    stems = stem_hashes(vocabulary)[words.ids]
    rows = row_of_each(words.indptr)[stems != NO_STEM]
    slots = np.arange(len(rows)) - np.searchsorted(rows, rows)
    table = np.full((len(words.indptr) - 1, MOST_STEMS), NO_STEM)
    table[rows[slots < MOST_STEMS], slots[slots < MOST_STEMS]] = stems[stems != NO_STEM][slots < MOST_STEMS]
    return table


@kernel
def _spell_out(stems: Hashes, abbreviations: Hashes, long_forms: Hashes) -> Hashes:
    spelled = np.full((len(stems), MOST_STEMS), NO_STEM)
    for row in range(len(stems)):
        count = 0
        for slot in range(stems.shape[1]):
            place = np.searchsorted(abbreviations, stems[row, slot])
            is_short = place < len(abbreviations) and abbreviations[place] == stems[row, slot]
            for stem in long_forms[place] if is_short else stems[row, slot : slot + 1]:
                if stem != NO_STEM and count < MOST_STEMS:
                    spelled[row, count] = stem
                    count += 1
    return spelled
