"""`predict`: fit a model of the evidence on held-out known values, then rank values for each blank by it."""

import numpy as np
from threadpoolctl import threadpool_limits

from ...core.compiled import Floats, Ints, Mask, in_parallel
from ...core.graph.labels import BLANK
from ...core.graph.sharded import Shard
from ...core.heap import trim_heap
from ...core.progress import progress
from ...core.sampling import sample_of
from ..task import Solution, Task
from .blend import best_first
from .candidates import Evidence
from .evidence.text_source import spans_of, words_of
from .fitting import Model, fit_model
from .lists.balance import Balance, balance_of
from .lists.offers import HELD, NO_WORDS, Offers, allowed
from .lists.rejections import Rejections
from .phrases.extraction import NEW
from .phrases.reranking import codes_in, lexicon_of, shortlist_of
from .phrases.spelling import ids_of, with_codes
from .phrases.statistics import LONGEST
from .scopes import Block, Context

BLOCK_ENTRIES = 60_000  # Nodes × width in one block, so that its features stay in the cache.
THRESHOLD_SAMPLE = 3_000  # Blanks that are enough to tell which values would be overused.
UNTESTED = 0.5  # With one value, nothing tells the blanks that have it from those that do not.
UNTAUGHT = 0.7  # Without any known value, the priors' chances were about this much too high on real collections.
ENOUGH_GIVEN = 20  # With fewer, nothing has taught how far a value spreads beyond the texts that name it.
NEAR_TIE = 0.95  # An earlier prediction stays while it is at least this likely, relative to the best.


class Ranker:
    """All that ranking needs but the nodes' own links and texts. On a cluster, each worker gets a copy."""

    def __init__(self, context: Context, model: Model) -> None:
        self.task = context.task
        self.model = model
        self.evidence = Evidence(context)
        self.lexicon = lexicon_of(self.evidence.fold)
        self.rejections = self.task.rejected and Rejections(self.task, self.task.rejected)
        self.needs_mention = _values_that_need_a_mention(self.task)
        self.balance: Balance | None = None
        if self.task.balanced:
            self.balance = balance_of(context, self._sample_offers(context))

    def offers(self, block: Block) -> Offers:
        candidates = self.evidence.candidates(block)
        offers = Offers(candidates.codes, self.model.blend.chances(candidates), NO_WORDS)
        if self.model.reranker and self.lexicon:
            shortlist = shortlist_of(
                self.task, self.lexicon, words_of(block), block.once(spans_of), candidates, offers.chances
            )
            offers = Offers(shortlist.ids, self.model.reranker.chances(shortlist), shortlist.words)
            if self.needs_mention is not None:
                is_named = (offers.words != BLANK).any(axis=2)
                offers = offers.only(is_named | ~self.needs_mention[np.where(offers.ids < NEW, offers.ids, BLANK)])
            if self.rejections:  # A phrase that someone rejected has a code, although no node has it.
                codes = codes_in(offers.ids, self.lexicon)
                offers = offers._replace(ids=np.where(codes == BLANK, offers.ids, codes))
        if self.rejections:
            offers = self.rejections.applied_to(block.nodes, offers)
        if self.task.is_unfinished is not None:
            offers = offers.only(~self.task.known.holds(block.nodes, offers.ids))
        return allowed(self.task, offers)

    def rank(self, block: Block, width: int, earlier: Ints | None = None) -> Offers:
        """Return the best `width` candidates of each node. `earlier` is (nodes, places), and only settles near ties."""
        offers = self.offers(block)
        if self.balance:
            own = self.task.known.take(block.nodes)
            offers = offers.beside(own) if len(own.codes) else offers
            favour = 1 if earlier is None else np.where(_matches(earlier, offers.ids).any(axis=1), 1 / NEAR_TIE, 1)
            offers = self.balance.choose(block.nodes, offers, width + own.sizes().max(initial=0), favour)
            offers = offers.only(offers.chances < HELD)
        ids, chances, words = offers
        slots = np.broadcast_to(np.arange(ids.shape[1]), ids.shape)
        best, confidence = best_first(slots, chances, width)
        if earlier is not None:
            best, _ = best_first(slots, _favour_earlier(earlier, ids, chances, confidence), width)
        words = np.take_along_axis(words, best[:, :, None], 1) if self.task.new_values else NO_WORDS
        if self.task.is_list and not self.task.is_given.any():
            confidence = confidence * np.float32(UNTAUGHT)
        elif self.task.all_alike:
            confidence = confidence * np.float32(UNTESTED)
        return Offers(np.take_along_axis(ids, best, 1), confidence, words)

    def block_size(self) -> int:
        return max(BLOCK_ENTRIES // max(self.evidence.fold.width * (4 if self.task.corpus else 1), 4), 1)

    def _sample_offers(self, context: Context) -> list[tuple[Ints, Offers]]:
        blanks = np.flatnonzero(self.task.to_rank)
        sample = blanks[sample_of(self.task.fingerprints[blanks], THRESHOLD_SAMPLE, self.task.seed)]
        excerpt = context.walks.graph.excerpt(sample)

        def offers_from(start: int) -> tuple[Ints, Offers]:
            block = self.evidence.block_of(excerpt.take(np.arange(start, min(start + self.block_size(), len(sample)))))
            return block.nodes, self.offers(block)

        return in_parallel(offers_from, range(0, len(sample), self.block_size()))

    def named(self, ranking: Offers) -> tuple[Ints, list[str]]:
        """Return the ranking as codes, and the new values among them."""
        if self.task.new_values and self.task.corpus and self.lexicon:
            return with_codes(ranking.ids, ranking.words, self.task.corpus.vocabulary, self.lexicon)
        return ranking.ids.astype(np.int32, copy=False), []

    def earlier_ids(self) -> Ints:
        """Return the last run's ranking in terms of this one's ids, or no rows if there is none."""
        task = self.task
        if task.earlier is None:
            return np.zeros((0, 0), np.int32)
        earlier = task.earlier[:, : task.width]
        if task.earlier_phrases and task.corpus and self.lexicon:
            phrase = earlier - task.known.value_count
            ids = ids_of(task.earlier_phrases, task.corpus.vocabulary.language, self.lexicon)
            return np.where(phrase < 0, earlier, ids[phrase.clip(0)])
        return earlier


def _values_that_need_a_mention(task: Task) -> Mask | None:
    """Where a few accepted values are all that is known, each would pass for the commonest of the collection."""
    if task.is_accepted is None or np.count_nonzero(task.is_given) >= ENOUGH_GIVEN:
        return None
    return np.asarray(task.known.without(~task.is_given).frequencies() == 0)


def predict(task: Task) -> Solution:
    """Cost: O(steps × links × width), whatever the number of values."""
    # The matrices are small, and the cores are already busy with blocks. One thread also rounds the same everywhere.
    with threadpool_limits(1, "blas"):
        progress("Preparing")
        context = Context(task)
        model, trial = fit_model(context)
        trim_heap()
        progress("Spreading the known values")
        ranker = Ranker(context, model)
    context.forget()
    ranker.evidence.fold.forget()
    ranking = context.walks.graph.shards.by_node(_rank_shard, ranker, own=(task.to_rank, ranker.earlier_ids()))
    ranked, new_values = ranker.named(ranking)
    return Solution(ranked, ranking.chances, trial=trial, new_values=new_values)


def _rank_shard(shard: Shard, is_blank: Mask, earlier: Ints, ranker: Ranker) -> Offers:
    task = ranker.task
    width = task.width + task.more_places
    shape = len(shard.nodes), width
    ranking = Offers(
        np.full(shape, BLANK, np.int64 if task.new_values else np.int32),
        np.zeros(shape, np.float32),
        np.zeros((shape[0], width * task.new_values, LONGEST), np.int32),
    )
    blanks = np.flatnonzero(is_blank)
    size = ranker.block_size()

    def rank(start: int) -> None:
        progress("Predicting", start, len(blanks))
        block = ranker.evidence.block_of(shard.excerpt(blanks[start : start + size]))
        rows = np.searchsorted(shard.nodes, block.nodes)
        for whole, part in zip(
            ranking, ranker.rank(block, width, earlier[rows] if len(earlier) else None), strict=True
        ):
            if part.size:
                whole[rows, : part.shape[1]] = part  # There may be fewer candidates than places.

    with threadpool_limits(1, "blas"):
        in_parallel(rank, range(0, len(blanks), size))
    return ranking


def _favour_earlier(earlier: Ints, codes: Ints, chances: Floats, best: Floats) -> Floats:
    """Put the earlier values first again, in rows where each is nearly as likely as the best for its place."""
    matches = _matches(earlier, codes)
    holds = (matches * chances[:, None, :]).sum(axis=2) >= NEAR_TIE * best
    stays = (holds | (earlier == BLANK)).all(axis=1, keepdims=True)
    bonus = (matches * np.arange(2 * earlier.shape[1], 0, -2)[:, None]).sum(axis=1)
    return np.asarray(chances + stays * bonus)


def _matches(earlier: Ints, codes: Ints) -> Mask:
    """Return (nodes, places, candidates)."""
    return np.asarray((earlier[:, :, None] == codes[:, None, :]) & (earlier != BLANK)[:, :, None])
