"""What the sources are fitted from, at two scopes: a run, and one fold of its known values.

Each property is worked out when the first source asks for it, so a job pays only for what it uses.
"""

from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.scores import Rows, Table, matrix_of, rows_of, spread
from ...core.sampling import sample_of
from ...core.text.hashing import Hashes
from ...core.text.tokens import Tokens, tokenise
from ...core.threads import shared_property
from ..task import Task
from ..text.columns import stem_hashes
from ..text.corpus import Corpus
from ..text.wording import Wording, WordStatistics, count_stems, count_tokens
from .blocks import WORDS_A_TEXT, GraphTables, seeds_of
from .diffusion import Diffused, diffuse
from .effort import plan_effort
from .features.columns import Cells
from .features.encoding import FeatureEncoder, NodeVectors, fit_encoder, has_vectors
from .features.reduction import unit_rows
from .features.ridge import Ridge, fit_on_known
from .missing_text import texts_to_hide
from .patches.folds import Patches, find_patches
from .walks import Walks, mean_weight

MOST_INDEXED = 500_000  # Known nodes whose texts a model learns from,
SAMPLED_TEXTS = 30_000  # and texts of any nodes that it counts words in besides.
SMOOTHING_PENALTY = 1.0
SMOOTHING_DAMPING = 0.9
SMOOTHING_STEPS = 10
SMOOTHING_BUDGET = 2**26  # Nodes × dimensions.


class KnownTexts(NamedTuple):
    """The telling words of some known nodes, which go by their place among those."""

    nodes: Ints
    by_node: Table
    by_word: Rows


class Context:
    """What all folds share. Nothing here may depend on a node's values, or they would leak."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.effort = plan_effort(task, self.counted)
        self.weight_unit = mean_weight(task.sharded)

    def sample(self, size: int, among: Mask | None = None) -> Ints:
        nodes = np.arange(self.task.sharded.node_count) if among is None else np.flatnonzero(among)
        return nodes[sample_of(self.task.fingerprints[nodes], size, self.task.seed)]

    @shared_property
    def walks(self) -> Walks:
        return Walks(self.task.sharded)

    @shared_property
    def patches(self) -> Patches | None:
        """A model of a sample cannot see them, so neither does one that such a model must agree with."""
        is_whole = not self.task.outside and len(self.counted) == self.task.sharded.node_count
        return find_patches(self.task, self.effort) if is_whole else None

    @property
    def corpus(self) -> Corpus:
        assert self.task.corpus is not None
        return self.task.corpus

    @shared_property
    def hidden_texts(self) -> Mask | None:
        return texts_to_hide(self.task)

    @shared_property
    def value_tokens(self) -> Tokens:
        corpus = self.task.corpus
        return tokenise(map(str, self.task.values), corpus.vocabulary.language if corpus else None)

    @shared_property
    def indexed(self) -> Ints:
        return self.sample(MOST_INDEXED, self.task.known.present())

    @shared_property
    def counted(self) -> Ints:
        """The nodes whose words are counted. Where blanks teach one another, that is all of them."""
        if not self.task.has_second_stage:
            return np.arange(self.task.sharded.node_count)
        return np.union1d(self.indexed, self.sample(SAMPLED_TEXTS))

    @shared_property
    def word_counts(self) -> Ints:
        return count_tokens(self.corpus, self.sample(SAMPLED_TEXTS))

    @shared_property
    def word_stems(self) -> Hashes:
        return stem_hashes(self.corpus.vocabulary)

    @shared_property
    def word_statistics(self) -> WordStatistics:
        return count_stems(self.corpus, self.word_stems, self.counted, self.value_tokens)

    @shared_property
    def wording(self) -> Wording | None:
        corpus = self.task.corpus
        return self.word_statistics.wording(corpus.vocabulary, self.word_stems) if corpus else None

    @shared_property
    def name_words(self) -> Table:
        return self.word_statistics.name_words(self.value_tokens)

    @shared_property
    def known_texts(self) -> KnownTexts:
        assert self.wording
        by_node = self.wording.telling_words(self.task.sharded, self.indexed, WORDS_A_TEXT)
        return KnownTexts(self.indexed, by_node, rows_of(matrix_of(by_node, self.wording.columns.shared).T.tocsr()))

    @shared_property
    def _encoded(self) -> tuple[FeatureEncoder, NodeVectors]:
        return fit_encoder(Cells(self.task, self.wording, self.hidden_texts))

    @property
    def encoder(self) -> FeatureEncoder:
        return self._encoded[0]

    @property
    def features(self) -> NodeVectors:
        return self._encoded[1]

    @property
    def leading_components(self) -> Floats:
        vectors = self.features.vectors
        return vectors[:, : max(2 ** int(np.log2(SMOOTHING_BUDGET / len(vectors))), 16)]

    @shared_property
    def smoothed_features(self) -> Floats:
        """The vectors after personalised PageRank, normalised as in APPNP (Gasteiger and others, 2019)."""
        steps = min(SMOOTHING_STEPS, self.effort.steps)
        return unit_rows(self.walks.smooth(self.leading_components, SMOOTHING_DAMPING, steps))


class Fold:
    """The known values that evidence may use: all of them, or all but some that are held out."""

    def __init__(self, context: Context, hidden: Mask | None = None) -> None:
        task = context.task
        self.context = context
        self.known = known = task.known if hidden is None else task.known.without(hidden)
        self.rejected = task.rejected if hidden is None else task.rejected and task.rejected.without(hidden)
        self.width = context.effort.width
        self.frequencies = known.frequencies()  # (values,)
        # In lists, values that may not be predicted would only crowd the tables. A single value must keep its rivals.
        self.is_wanted = task.is_allowed | (not task.is_list)  # (values,), as is the next.
        self.is_offered = self.is_wanted & ((self.frequencies > 0) | task.is_findable)
        self.wanted = known if self.is_wanted.all() else known.only(self.is_wanted)
        self.seeds = seeds_of(self.wanted, self.frequencies, self.width)

    def spread(self, rows: Rows, table: Table) -> Table:
        """Return the product of a sparse matrix and a table of values."""
        return spread(rows, table, self.width, self.known.value_count)

    @shared_property
    def tables(self) -> GraphTables:
        context = self.context
        seeds = self.seeds
        if outside := context.task.outside:
            seeds = seeds_of(self.wanted.followed_by(outside.known.only(self.is_wanted)), self.frequencies, self.width)
        return GraphTables(
            seeds=seeds,
            stored=seeds,
            fingerprints=context.task.linked_fingerprints,
            wording=context.wording,
            features=context.features if has_vectors(context.task) else None,
            weight_unit=context.weight_unit,
            width=self.width,
            value_count=self.known.value_count,
        )

    @shared_property
    def diffused(self) -> Diffused:
        return diffuse(self.context.walks, self.seeds, self.context.effort, self.known.value_count)

    @shared_property
    def smoothed_ridge(self) -> Ridge:
        return fit_on_known(self.context.smoothed_features[self.known.present()], self.known, SMOOTHING_PENALTY)

    @shared_property
    def judged_mentions(self) -> tuple[Ints, Ints]:
        """Each value's mentions that are known to be right or wrong, and the right ones.

        A partly reviewed node says nothing of a value that was neither accepted nor rejected.
        """
        is_given = self.context.task.is_given
        count = self.context.corpus.count_mentions
        if self.rejected is None:
            return count(self.known)
        naming, hits = count(self.known.without(~is_given))
        _, accepted = count(self.known.without(is_given))
        _, rejected = count(self.rejected)
        return naming + accepted + rejected, hits + accepted
