"""All that a model knows of phrases, whatever the graph, and the lexicon that this gives for one graph's words."""

from typing import NamedTuple

from ....core.compiled import Mask
from ...text.wording import Wording
from ..scopes import Context, Fold
from .boundaries import grammar_of
from .extraction import Lexicon
from .ids import PhraseCodes, phrase_codes
from .statistics import PhraseCounts, count_phrases
from .usage import WordUsage, usage_of
from .word_rates import FormCounts, FormRates, keys_of


class PhraseKnowledge(NamedTuple):
    is_known: Mask  # (values,): these are no new phrases,
    unheld: PhraseCodes  # and these are.
    usage: WordUsage
    counts: PhraseCounts
    rates: FormRates

    def lexicon_for(self, wording: Wording) -> Lexicon:
        vocabulary = wording.vocabulary
        grammar = grammar_of(vocabulary, self.usage)
        return Lexicon(wording.names, self.is_known, grammar, self.counts, self.rates.of(keys_of(vocabulary)))


class PhraseFitter:
    """Counts what all folds share."""

    def __init__(self, context: Context) -> None:
        vocabulary = context.corpus.vocabulary
        self.names = context.corpus.name_index
        self.usage = usage_of(vocabulary, context.word_counts)
        self.grammar = grammar_of(vocabulary, self.usage)
        self.counts = count_phrases(context, self.grammar)
        self.keys = keys_of(vocabulary)
        self.forms = FormCounts(context, self.keys)

    def fit(self, fold: Fold) -> tuple[PhraseKnowledge, Lexicon]:
        """Also return the lexicon for the fold's own graph."""
        is_known = fold.is_offered | ~fold.is_wanted
        rates = self.forms.rates(fold.frequencies)
        knowledge = PhraseKnowledge(is_known, phrase_codes(self.names, is_known), self.usage, self.counts, rates)
        return knowledge, Lexicon(self.names, is_known, self.grammar, self.counts, rates.of(self.keys))
