"""Reviewing what a job has stored in Neo4j. Nothing is written but the decisions."""

import sys
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any

import numpy as np

from ...connector.database import Database
from ...connector.identity import Target
from ...connector.read.predictions import Predicted, PredictionReader
from ...connector.read.pull import pull
from ...connector.records import find_job
from ...core.decisions import Change, Decided, as_text
from ...core.errors import InputError
from ...core.text.shortening import shorten
from ..jobs.decide import decisions_of_job
from ..jobs.lookup import no_such_job
from ..jobs.names import name_of
from ..jobs.selection import selection_of, title_of
from ..options import Job, Options
from ..solve.task import build_task, dataset_of
from .source import Details, Paper, Surroundings, text_in

DEFAULT_THESAURUS = Path("happygraph.thesaurus.tsv")
FACTS = "authors", "venue", "year"
SAMPLE = 20_000  # A larger job is not read whole for its reasons and runners-up.
RETRY_SECONDS = 10  # Someone is waiting.
GONE = "This node has been changed or deleted since the review began. To see it as it is, start the review again."


class Neo4jReview:
    """A paper's handle is its `Target`."""

    can_export = False

    def __init__(self, database: Database, job: Job) -> None:
        if not find_job(database, name_of(job)):
            raise InputError(f"{no_such_job(database, name_of(job))} Run `happygraph sync` first.")
        database.retry_seconds = RETRY_SECONDS
        self.database = database
        self.job = job
        self.options: Options = job
        self.name = name_of(job)
        self.thesaurus = Path(job.thesaurus) if job.thesaurus else DEFAULT_THESAURUS.resolve()
        self.decisions = decisions_of_job(database, job)
        self.reader = PredictionReader(database, self.decisions.recognition, self.name, title_of(job))
        self._chunks = self.reader.chunks()
        self._first = next(self._chunks)
        if not self._first:
            raise InputError(f"The job {self.name!r} has no prediction to review. Run `happygraph sync` first.")
        predicted = [each.value for each in self._first if each.value is not None]
        self.is_list = (
            isinstance(predicted[0], list) if predicted else bool(job.separator or job.new_values or job.balanced)
        )

    @property
    def next_step(self) -> str:
        is_unused = not self.job.thesaurus and self.thesaurus.exists()
        also = f" For the excluded and merged keywords, add --thesaurus {self.thesaurus} to it." * is_unused
        return f"Decisions are saved in Neo4j, and the next sync applies them.{also}"

    def papers(self) -> Iterator[list[Paper]]:
        return (list(map(_paper, chunk)) for chunk in chain([self._first], self._chunks))

    def details(self, paper: Paper) -> Details:
        if not (found := self.reader.one(_target_of(paper), [*FACTS, "doi", *self.job.text])):
            raise InputError(GONE)
        cells, value, confidence, decided = found
        *facts, doi = cells[: len(FACTS) + 1]
        texts = list(map(text_in, cells[len(FACTS) + 1 :]))
        predicted, chances = _predictions(value, confidence)
        now = paper._replace(predicted=predicted, chances=chances, decided=decided)
        return Details(now, texts, [shorten(fact, 80) for fact in facts if fact], str(doi or ""))

    def save(self, papers: Sequence[Paper], change: Change) -> dict[Hashable, Decided]:
        saved = self.decisions.save({_target_of(paper): [change] for paper in papers})
        if papers and not saved:
            raise InputError(GONE)
        return {target: after for target, (before, after) in saved.items() if after != before}

    def surroundings(self, papers: Sequence[Paper]) -> Surroundings:
        ids = self.reader.all_ids
        is_whole = len(ids) <= SAMPLE
        if not is_whole:
            own = [_target_of(paper).id for paper in papers]
            near = np.union1d(own, self.reader.neighbours(own)[:SAMPLE])
            ids = np.union1d(ids[:: 2 * len(ids) // SAMPLE], np.intersect1d(near, ids, assume_unique=True))
        pulled = pull(self.database, selection_of(self.job), ids=ids)
        dataset = dataset_of(pulled.raw, self.job)
        by_id = dict(zip(pulled.ids[dataset.source_rows].tolist(), range(len(dataset.ids)), strict=True))
        return Surroundings(
            dataset, build_task(dataset, self.job), lambda paper: by_id.get(_target_of(paper).id), is_whole
        )

    def export(self) -> tuple[str, bytes]:
        raise InputError("Only files can be completed.")


def _paper(found: Predicted) -> Paper:
    predicted, chances = _predictions(found.value, found.confidence)
    return Paper(found.target, found.target.name, found.title or "", predicted, chances, found.has_new, found.decided)


def _predictions(value: Any, confidence: Any) -> tuple[tuple[str, ...], tuple[float | None, ...]]:
    values = value if isinstance(value, list) else [] if value is None else [value]
    chances = chain(confidence if isinstance(confidence, list) else [confidence], repeat(None))
    return (
        tuple(sys.intern(as_text(each)) for each in values),
        tuple(each if isinstance(each, float) and 0 <= each <= 1 else None for each in islice(chances, len(values))),
    )


def _target_of(paper: Paper) -> Target:
    assert isinstance(paper.handle, Target)
    return paper.handle
