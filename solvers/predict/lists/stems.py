"""The stems of each candidate. Where those of one are all among another's, the two say one thing twice."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.compiled import Ints, kernel
from ....core.graph.adjacency import row_of_each
from ....core.graph.labels import BLANK
from ....core.text.hashing import Hashes
from ....core.text.tokens import CAPITALS, Tokens, Vocabulary, bare_word, tokenise
from ...task import Task
from ...text.corpus import NO_STEM, stem_hashes
from ..phrases.extraction import NEW
from ..scopes import Context

MOST_STEMS = 10
MOST_ABBREVIATED = 1_000
FEWEST_INITIALS = 3
_WORD = re.compile(r"[^\W\d_]+")


class Stems(NamedTuple):
    """An abbreviation counts as its long form, so that "patterned media" is a part of "BPM recording"."""

    of_value: Hashes  # (values, MOST_STEMS), padded with NO_STEM.
    of_word: Hashes  # (vocabulary,)
    abbreviations: Hashes  # Sorted,
    long_forms: Hashes  # and the (abbreviations, MOST_STEMS) that each stands for.

    def of(self, ids: Ints, words: Ints) -> Hashes:
        """Return (nodes, candidates, MOST_STEMS). `words` spells the candidates that are new phrases."""
        is_phrase = ids >= NEW
        stems = self.of_value[np.where(is_phrase, BLANK, ids)]
        if is_phrase.any():
            own = np.where(words[is_phrase] == BLANK, NO_STEM, self.of_word[words[is_phrase]])
            stems[is_phrase] = _spell_out(own, self.abbreviations, self.long_forms)
        return stems


def stems_of(context: Context) -> Stems:
    task = context.task
    corpus = task.corpus
    values = corpus.value_tokens if corpus else tokenise(map(str, task.values))
    language = values.vocabulary.language
    pairs = corpus.names.abbreviations if corpus else {}
    guessed = _by_initials(task, [values.vocabulary, *([corpus.vocabulary] if corpus else [])])
    pairs = pairs | {short: long for short, long in guessed.items() if short not in pairs}
    abbreviations, first = np.unique(_stem_table(tokenise(pairs, language))[:, 0], return_index=True)
    long_forms = _stem_table(tokenise(pairs.values(), language))[first[abbreviations != NO_STEM]]
    abbreviations = abbreviations[abbreviations != NO_STEM]
    of_word = corpus.word_stems if corpus else abbreviations[:0]
    return Stems(_spell_out(_stem_table(values), abbreviations, long_forms), of_word, abbreviations, long_forms)


def _by_initials(task: Task, vocabularies: Sequence[Vocabulary]) -> dict[str, str]:
    """Titles use abbreviations without defining them. Return the commonest value for each that is in use."""
    in_use = {
        bare_word(vocabulary.spellings[word])
        for vocabulary in vocabularies
        for word in np.flatnonzero(vocabulary.flags & CAPITALS).tolist()
    }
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
