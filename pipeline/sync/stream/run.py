"""A streamed sync from start to end: the model, the safety stop, the passes, and the figures."""

import logging
import time
from collections import Counter
from contextlib import closing
from dataclasses import replace
from typing import Any

from ....connector.executor import BlockMap, Executor
from ....connector.read.news import find_news
from ....connector.read.preflight import check_names
from ....connector.read.pull import no_node
from ....connector.read.ranges import IdRange, departed_slots, id_ranges
from ....connector.write.lease import Lease
from ....core.compiled import one_blas_thread
from ....core.heap import trim_heap
from ....core.terms.terminology import Terminology
from ...jobs.checks import warnings_about_job
from ...jobs.ledger import Ledger
from ...jobs.model_store import ModelStore, RefitNeeded, digest_term_files
from ...jobs.names import name_of
from ...jobs.records import has_same_options
from ...jobs.selection import selection_of
from ...model.kept import KeptModel
from ...options import Job
from ...solve.figures import Changes, Figures
from ...solve.run import Run
from ...solve.task import objective_of
from ..changes import Plan
from ..prepare import count_overturned, read_terms, safety_stop_for
from ..writing import check_written
from .blocks import Stream, Tally, clear_block, judge, predict_block, score_block
from .progress import Countdown, Progress, options_of, stored_progress
from .sample import Census, fit_on_sample

log = logging.getLogger("happygraph")
BLOCK_BYTES = 110e6  # By the estimate for a node of a sample.
SMALLEST_BLOCK = 500
FEWEST_BLOCKS = 16  # So that even a small graph keeps several workers busy.
PASSES = ("Predicting (pass 1 of 2)", predict_block), ("Scoring happiness (pass 2 of 2)", score_block)
NODE_COUNTS = "nodes", "known", "predicted", "unreached", "withheld", "confirmed"
FROM_THE_SAMPLE = "merged_spellings", "outside_vocabulary"
NOTED = (
    *FROM_THE_SAMPLE,
    *("missing_weights", "self_links", "nodes_without_key", "notices", "without_abstract"),
    *("accepted_values", "rejected_values", "left_unfilled", "accepted_but_known"),
)


class StreamedSync:
    """Making one fits the model, or finds that of a run that died, and checks a sample. It writes nothing."""

    def __init__(self, executor: Executor, job: Job, record: dict[str, Any], force: bool) -> None:
        started = time.perf_counter()
        self.executor = executor
        self.job = job
        database = executor.database
        self.store = ModelStore(database, job)
        self.term_files = digest_term_files(job)
        terminology = read_terms(job, record)
        self.terminology = terminology.digest
        check_names(database, selection_of(job))
        census = Census(database, job)
        self.seconds = {"read": time.perf_counter() - started}
        self.decided = census.decided
        self.block_size = int(max(min(BLOCK_BYTES / census.node_bytes, census.nodes / FEWEST_BLOCKS), SMALLEST_BLOCK))
        self.progress, kept = self._resumed(record) or self._fitted(census, terminology)
        trim_heap()
        self.stream = Stream(job, census.recognition, kept, has_same_options(record, job, self.terminology), {})
        checked = next(
            ids for ids in (census.predicted.ids(), census.blank.ids(100), census.known.ids(100)) if len(ids)
        )
        if not (judged := judge(database, self.stream, checked)):
            raise no_node()
        self.examples = replace(judged.by_node, is_sample=True)
        self.safety_stop = None if force else self._safety_stop(judged.plan, record, census.predicted.total)
        self.seconds["solve"] = time.perf_counter() - started - self.seconds["read"]

    def _resumed(self, record: dict[str, Any]) -> tuple[Progress, KeptModel] | None:
        if not (found := stored_progress(record, self.job)):
            return None
        try:
            kept = self.store.model_of_run(found.model)
        except RefitNeeded:
            log.info("The last run did not finish. Its model is gone or no longer fits, so this one starts afresh.")
            return None
        log.info(
            "Carrying on where the last run stopped, with its model. What has changed in the part that it finished "
            "waits for the next run.",
            extra={"event": "resumed"},
        )
        return found, kept

    def _fitted(self, census: Census, terminology: Terminology) -> tuple[Progress, KeptModel]:
        kept, figures = fit_on_sample(self.executor.database, self.job, census, terminology)
        tally = Counter({name: figures.counts.get(name, 0) for name in FROM_THE_SAMPLE})
        found = Progress(options_of(self.job), figures.known, list(figures.warnings), list(figures.hints), tally)
        return found, kept

    def _safety_stop(self, plan: Plan, record: dict[str, Any], predicted: int) -> str | None:
        same_options = self.stream.has_same_options
        share = count_overturned(plan, record, same_options) / max(plan.earlier_predictions, 1)
        lost = sum(block.nodes for block in self._departed(predicted_only=True)) if "options" in record else 0
        return safety_stop_for(round(share * predicted) + lost, predicted + lost, same_options)

    def _departed(self, predicted_only: bool = False) -> list[IdRange]:
        slots = departed_slots(self.stream.recognition.selection, predicted_only)
        return id_ranges(self.executor.database, slots, self.block_size, job=name_of(self.job))

    def carry_out(self, lease: Lease | None) -> Run:
        started = time.perf_counter()
        warning = self._begin(lease) if lease else None
        stream = self.stream._replace(lease=lease.parameters if lease else None)
        with one_blas_thread(), self.executor.sharing(stream) as map_blocks:
            # First, while these are still the nodes that the safety stop has counted.
            for _, cleared in map_blocks(clear_block, self._departed()):
                self.progress.tally += cleared
            for stage in range(self.progress.stage, len(PASSES)):
                self._run_pass(map_blocks, stage, lease)
        tally = self.progress.tally
        self.seconds["write"] = time.perf_counter() - started
        run = Run(self._figures(is_dry=not lease), self.examples)
        if not lease:
            return run
        lease.run("save_progress", progress=None)
        check_written(tally["planned"] - tally["skipped"], tally["planned"] - tally["excused"])
        lease.check()
        if not self.job.refit_every:
            self.store.remove()
            return run
        news = find_news(self.executor.database, stream.recognition, name_of(self.job), self.job.missing, None, None)
        ledger = self._ledger().fitted_on(run.figures).after_stream(news.unsettled, self.progress.predicted_below)
        return run.warned(warning or self.store.save(ledger, None))

    def _begin(self, lease: Lease) -> str | None:
        """Keep the model before anything is written, and return a warning if that fails."""
        if self.progress.model:
            lease.run("keep_changes")
            return None
        self.progress.model = lease.parameters["run"]
        lease.run("forget_model")
        warning = self.store.save(self._ledger(), self.stream.kept)
        if warning and not self.job.refit_every:
            log.warning("%s", warning)
        return warning

    def _ledger(self) -> Ledger:
        return self.store.blank_ledger(self.progress.model, self.term_files)._replace(decided=self.decided)

    def _run_pass(self, map_blocks: BlockMap, stage: int, lease: Lease | None) -> None:
        name, function = PASSES[stage]
        state = self.progress
        if state.stage < stage:
            state.stage, state.predicted_below, state.next_id = stage, state.next_id, 0
        every = id_ranges(self.executor.database, self.stream.recognition.selection.node_slots(), self.block_size)
        blocks = [
            block._replace(start=max(block.start, state.next_id)) for block in every if block.stop > state.next_id
        ]
        total = sum(block.nodes for block in every)
        countdown = Countdown(name, total, total - sum(block.nodes for block in blocks))
        ended: dict[int, Tally] = {}  # Blocks that overtook an earlier one. They count once that has ended too.
        done = 0
        with closing(map_blocks(function, blocks)) as answers:
            for place, tally in answers:
                countdown.advance(blocks[place].nodes)
                ended[place] = tally
                while done in ended:
                    state.tally += ended.pop(done)
                    state.next_id = blocks[done].stop
                    done += 1
                if lease:
                    lease.run("save_progress", progress=state.as_json())
                trim_heap()

    def _figures(self, is_dry: bool) -> Figures:
        job = self.job
        tally = self.progress.tally
        unchanged = max(tally["known"] + tally["predicted"] - tally["written"] - tally["skipped"], 0)
        counts = tally["written"], tally["cleared"], unchanged, tally["skipped"]
        mean_confidence = tally["confidence_millionths"] / 1e6 / max(tally["own_values"], 1)
        nodes: dict[str, Any] = {name: tally[name] for name in NODE_COUNTS}
        return Figures(
            objective=objective_of(job).name,
            algorithm=job.algorithm,
            value=tally["value_millionths"] / 1e6,
            upper_bound=None,
            gap=None,
            optimal=False,
            guarantee=None,
            **nodes,
            edges=tally["arcs"] // 2,
            confirmed_share=tally["confirmed_values"] / tally["values"] if tally["values"] else None,
            new=None if self.examples.is_new is None else tally["new"],
            accuracy=self.stream.kept.accuracy_at(mean_confidence)
            if tally["own_values"]
            else self.stream.kept.accuracy,
            counts={name: tally[name] for name in NOTED if tally[name]},
            warnings=(*self.progress.warnings, *warnings_about_job(job)),
            hints=tuple(self.progress.hints),
            seconds=self.seconds,
            changes=Changes(name_of(job), is_dry, *counts, sampled=self.progress.sampled),
        )
