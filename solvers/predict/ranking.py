"""Ranking the values of one graph's nodes, block by block."""

from collections.abc import Sequence

import numpy as np

from ...core.compiled import Floats, Ints, Mask, in_parallel, one_blas_thread
from ...core.graph.labels import BLANK, Labels
from ...core.graph.sharded import Excerpt, Shard, ShardedGraph
from ...core.progress import progress
from ..task import Task
from .blend import best_first
from .blocks import Block, GraphTables
from .lists.offers import HELD, NO_WORDS, Offers, allowed
from .lists.rejections import discounted
from .lists.stems import GraphStems
from .phrases.boundaries import LONGEST
from .phrases.extraction import Lexicon
from .phrases.ids import NEW, codes_among
from .phrases.spelling import with_codes
from .scoring import Scoring

BLOCK_ENTRIES = 60_000  # Nodes × width in one block, so that its features stay in the cache.
NEAR_TIE = 0.95  # An earlier prediction stays while it is at least this likely, relative to the best.


class Ranker:
    """All that ranking needs but the nodes' own links and texts. On a cluster, each worker gets a copy."""

    def __init__(self, scoring: Scoring, tables: GraphTables, lexicon: Lexicon | None, task: Task) -> None:
        self.scoring = scoring
        self.tables = tables
        self.lexicon = lexicon
        self.width = scoring.places + task.more_places
        self.further_ids = self._ids_of(task.further_values)
        self.own = self._with_ids(task.known) if task.is_unfinished is not None else None
        self.rejected = task.rejected and self._with_ids(task.rejected)
        self.stems = None
        if scoring.balance:
            further = task.further_values if self.own else ()
            self.stems = GraphStems(scoring.balance.stems, tables.wording, further, self.further_ids[: len(further)])

    def block_size(self) -> int:
        return max(BLOCK_ENTRIES // max(self.tables.width * (4 if self.tables.wording else 1), 4), 1)

    def block_of(self, excerpt: Excerpt) -> Block:
        return self.scoring.evidence.block_of(self.tables, excerpt)

    def offers(self, block: Block) -> Offers:
        scoring = self.scoring
        candidates = scoring.evidence.candidates(block)
        offers = Offers(candidates.codes, scoring.blend.chances(candidates), NO_WORDS)
        if scoring.second_stage and self.lexicon:
            offers = scoring.second_stage.offers(block, self.lexicon, candidates, offers.chances)
        if self.rejected or scoring.rejection_odds is not None:
            offers = discounted(offers, self._odds(block, offers.ids), scoring.blend.is_list)
        if self.own:
            offers = offers.only(~self.own.holds(block.nodes, offers.ids))
        return allowed(offers, scoring.is_allowed)

    def rank(self, block: Block, width: int, earlier: Ints | None = None) -> Offers:
        """Return the best `width` candidates of each node. `earlier` is (nodes, places), and only settles near ties."""
        ids, chances, words = self._balanced(block, self.offers(block), width, earlier)
        slots = np.broadcast_to(np.arange(ids.shape[1]), ids.shape)
        best, confidence = best_first(slots, chances, width)
        if earlier is not None:
            earlier = earlier[:, : confidence.shape[1]]
            best, _ = best_first(slots, _favour_earlier(earlier, ids, chances, confidence), width)
        words = np.take_along_axis(words, best[:, :, None], 1) if self.scoring.has_new_values else NO_WORDS
        return Offers(np.take_along_axis(ids, best, 1), confidence * np.float32(self.scoring.trust), words)

    def rank_graph(self, graph: ShardedGraph, chosen: Mask, earlier: Ints | None = None) -> Offers:
        """Return a row for every node, empty but for the chosen ones."""
        earlier_ids = np.zeros((0, 0), np.int32) if earlier is None else self._as_ids(earlier)
        return graph.shards.by_node(_rank_shard, self, own=(chosen, earlier_ids))

    def named(self, ranking: Offers) -> tuple[Ints, list[str]]:
        """Return the ranking as codes, and the new values among them."""
        stage, wording = self.scoring.second_stage, self.tables.wording
        if not (stage and stage.places.new and wording):
            return ranking.ids.astype(np.int32, copy=False), []
        usage = stage.phrases.usage
        return with_codes(
            ranking.ids, ranking.words, wording.vocabulary, usage, stage.spellings, self.tables.value_count
        )

    def _odds(self, block: Block, ids: Ints) -> Floats:
        by_value = self.scoring.rejection_odds
        odds = np.ones(ids.shape, np.float32) if by_value is None else by_value[codes_among(ids)]
        return odds * ~self.rejected.holds(block.nodes, ids) if self.rejected else odds

    def _balanced(self, block: Block, offers: Offers, width: int, earlier: Ints | None) -> Offers:
        if not (self.scoring.balance and self.stems):
            return offers
        if self.own and len((own := self.own.take(block.nodes)).codes):
            offers = offers.beside(own)
            width += int(own.sizes().max())
        favour = 1 if earlier is None else np.where(_matches(earlier, offers.ids).any(axis=1), 1 / NEAR_TIE, 1)
        chosen = self.scoring.balance.choose(offers, self.stems, self.tables.fingerprints[block.nodes], width, favour)
        return chosen.only(chosen.chances < HELD)

    def _ids_of(self, values: Sequence[str]) -> Ints:
        """Values that the model lacks go by the id that they would have as a new phrase, if there are such."""
        stage, wording = self.scoring.second_stage, self.tables.wording
        if not (values and stage and wording):
            return NEW + np.arange(len(values))
        return stage.phrases.counts.ids_of(values, wording.vocabulary.language)

    def _as_ids(self, codes: Ints) -> Ints:
        if not len(self.further_ids):
            return codes
        further = codes - self.tables.value_count
        return np.where(further < 0, codes, self.further_ids[further.clip(0)])

    def _with_ids(self, labels: Labels) -> Labels:
        return labels._replace(codes=self._as_ids(labels.codes))


def _rank_shard(shard: Shard, is_chosen: Mask, earlier: Ints, ranker: Ranker) -> Offers:
    has_new_values = ranker.scoring.has_new_values
    shape = len(shard.nodes), ranker.width
    ranking = Offers(
        np.full(shape, BLANK, np.int64 if has_new_values else np.int32),
        np.zeros(shape, np.float32),
        np.zeros((shape[0], ranker.width * has_new_values, LONGEST), np.int32),
    )
    chosen = np.flatnonzero(is_chosen)
    size = ranker.block_size()

    def rank(start: int) -> None:
        progress("Predicting", start, len(chosen))
        block = ranker.block_of(shard.excerpt(chosen[start : start + size]))
        rows = np.searchsorted(shard.nodes, block.nodes)
        best = ranker.rank(block, ranker.width, earlier[rows] if len(earlier) else None)
        for whole, part in zip(ranking, best, strict=True):
            if part.size:
                whole[rows, : part.shape[1]] = part  # There may be fewer candidates than places.

    with one_blas_thread():
        in_parallel(rank, range(0, len(chosen), size))
    return ranking


def _favour_earlier(earlier: Ints, codes: Ints, chances: Floats, best: Floats) -> Floats:
    """Put the earlier values first again, in rows where each is nearly as likely as the best for its place."""
    matches = _matches(earlier, codes)
    holds = (matches * chances[:, None, :]).sum(axis=2) >= NEAR_TIE * best[:, : earlier.shape[1]]
    stays = (holds | (earlier == BLANK)).all(axis=1, keepdims=True)
    bonus = (matches * np.arange(2 * earlier.shape[1], 0, -2)[:, None]).sum(axis=1)
    return np.asarray(chances + stays * bonus)


def _matches(earlier: Ints, codes: Ints) -> Mask:
    """Return (nodes, places, candidates)."""
    return np.asarray((earlier[:, :, None] == codes[:, None, :]) & (earlier != BLANK)[:, :, None])
