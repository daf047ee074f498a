"""Which nodes a sync must write or clear, given what earlier runs left on them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ...connector.read.pull import Pulled
from ...connector.write.results import Rescored
from ...core.compiled import Floats, Ints, Mask
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.dataset import Dataset
from ...core.graph.labels import BLANK
from ...core.results import RESULTS
from ..jobs.names import name_of, prefix_of
from ..options import Job
from ..solve.node_results import Cells, NodeResults

# A score that moved by less than this is not rewritten.
CONFIDENCE_TOLERANCE = 0.02
HAPPINESS_TOLERANCE = 0.005
OUTDATED = -2  # A stored value that is no longer among the known ones, or has the wrong shape.


class Plan(NamedTuple):
    write: Ints
    clear: Ints
    unchanged: int
    earlier_predictions: int
    overturned: int  # Earlier predictions whose best value changes or goes,
    withdrawn: int  # and those of them that go.


def check_ownership(pulled: Pulled, job: Job) -> None:
    name = name_of(job)
    prefix = prefix_of(job)
    owners = pulled.stored["job"]
    way_out = f"Choose another prefix, such as {flag('prefix', prefix + '_2')}"
    if job.in_place and pulled.filled_by_other_jobs:
        raise InputError(
            f"Another job has filled {job.property!r} in place. Clear that job, or leave out {flag('in_place')}."
        )
    for result in "confirmed", "predicted_new":  # Names that people may use too, beside results that are ours.
        if not set(map(type, pulled.stored[result])) <= {list, type(None)}:
            raise InputError(f"{prefix}_{result} holds data that is not happygraph's. {way_out}.")
    if False in pulled.stored["predicted_at"]:
        raise InputError(f"{prefix}_predicted_at holds data that is not happygraph's. {way_out}.")
    if owners.count(name) == len(owners):
        return
    foreign = ~np.equal(np.fromiter(owners, object, len(owners)), name)
    for result in reversed(RESULTS):
        if len(rows := np.flatnonzero(foreign & _present(pulled.stored[result]))):
            where = f"{prefix}_{result} on {len(rows):,} of the nodes, such as {pulled.raw.ids[rows[0]]!r},"
            if result == "job":
                raise InputError(f"{where} names another job, {owners[rows[0]]!r}. {way_out}, or clear that job.")
            raise InputError(f"{where} holds data that is not happygraph's. {way_out}.")


class StoredResults:
    """The stored results, as arrays in the dataset's order."""

    def __init__(self, pulled: Pulled, dataset: Dataset, job: Job) -> None:
        self.stored = pulled.stored
        self.dataset = dataset
        self.job = job
        self.decisions = dataset.decisions
        most_accepted = self.decisions.accepted.shape[1] if self.decisions else 1
        self.width = max(job.top, most_accepted) if dataset.is_list else 1
        self.marked = self._present("job")

    @cached_property
    def ranked(self) -> Ints:
        """The earlier predictions. Codes after the last known one stand for `phrases`."""
        return self._codes(self.stored["predicted"], self.dataset.is_list, [*self.dataset.values, *self.phrases])

    @cached_property
    def phrases(self) -> list[str]:
        """The new values of the earlier run that still no node has."""
        lists = (cell for cell in self.stored["predicted_new"] if isinstance(cell, list))
        stored = {phrase for cell in lists for phrase in cell if isinstance(phrase, str)}
        return sorted(stored - {value for value in self.dataset.values if isinstance(value, str)})

    def plan(self, by_node: NodeResults, with_happiness: bool = True) -> Plan:
        ranked = self._widened(by_node.ranked, BLANK)
        predicted = self._present("predicted")
        candidates = self.marked & by_node.has_value
        values = by_node.dataset.values
        earlier = self.ranked if not self.job.new_values else self._codes(self.stored["predicted"], True, values)
        same = np.zeros_like(candidates)
        if candidates.any():
            same = candidates & (earlier == ranked).all(axis=1) & self._same_confidence(by_node, ranked)
            same &= self._same_happiness(by_node) if with_happiness else True
            same &= self._same_marks("confirmed", by_node.confirmed, by_node, ranked) & self._same_fills(by_node)
            same &= self._same_marks("predicted_new", by_node.is_new, by_node, ranked)
            same &= (self._present("predicted_at") == by_node.is_predicted) & self._same_spellings(by_node)
        # What a person has overturned is no sign of a broken import.
        undecided = predicted & ~self.decisions.touched() if self.decisions else predicted
        return Plan(
            write=np.flatnonzero(by_node.has_value & ~same),
            clear=np.flatnonzero(self.marked & ~by_node.has_value),
            unchanged=int(same.sum()),
            earlier_predictions=int(predicted.sum()),
            overturned=int((undecided & (earlier[:, 0] != ranked[:, 0])).sum()),
            withdrawn=int((undecided & ~by_node.is_predicted).sum()),
        )

    def _same_confidence(self, by_node: NodeResults, ranked: Ints) -> Mask:
        confidence = np.full(ranked.shape, -1.0)
        if by_node.confidence is not None:
            confidence = np.where(ranked == BLANK, -1.0, self._widened(by_node.confidence, -1))
        return np.asarray(
            (np.abs(self._numbers("confidence", self.width) - confidence) <= CONFIDENCE_TOLERANCE).all(axis=1)
        )

    def _same_happiness(self, by_node: NodeResults) -> Mask:
        same = np.abs(self._numbers("happiness", 1)[:, 0] - by_node.happiness) <= HAPPINESS_TOLERANCE
        return np.asarray(same & (self._numbers("happy", 1)[:, 0] == by_node.happy))

    def _same_marks(self, result: str, marks: Mask | None, by_node: NodeResults, ranked: Ints) -> Mask:
        """Compare a stored list of some of the predicted values with those that `marks` picks now."""
        if marks is None:
            return ~self._present(result)
        picked = np.where(self._widened(marks, False), ranked, BLANK)
        stored = self._codes(self.stored[result], True, by_node.dataset.values)
        same = (np.sort(stored, axis=1) == np.sort(picked, axis=1)).all(axis=1)
        return np.asarray(same & (self._present(result) == by_node.is_predicted))

    def _same_spellings(self, by_node: NodeResults) -> Mask:
        """An accepted value is written as the person spells it, which its code does not tell."""
        same = np.ones(len(self.marked), bool)
        nodes = np.array(list(self.decisions.spellings if self.decisions else ()), np.int64)
        stored = [self.stored["predicted"][row] for row in self.dataset.source_rows[nodes].tolist()]
        same[nodes] = [old == new for old, new in zip(stored, by_node.predictions(nodes), strict=True)]
        return same

    def _same_fills(self, by_node: NodeResults) -> Mask:
        if not self.job.in_place:
            return ~self._present("filled")
        stored = [self.stored["filled"][row] for row in self.dataset.source_rows.tolist()]
        wanted = fills(by_node, by_node.predictions(np.arange(len(stored))))
        same: Mask = np.array([old == new for old, new in zip(stored, wanted, strict=True)])
        return same & ~self._present("emptied")

    def _present(self, result: str) -> Mask:
        return _present(self.stored[result])[self.dataset.source_rows]

    def _widened(self, table: Any, padding: float) -> Any:
        return np.pad(table, ((0, 0), (0, self.width - table.shape[1])), constant_values=padding)

    def _codes(self, column: Cells, is_list: bool, coded: Sequence[Any]) -> Ints:
        cells = [cell for entry in column for cell in _padded(entry, self.width, misfit=...)] if is_list else column
        accepted = list(self.decisions.spelled_codes() if self.decisions else ())
        values = [None, *coded, *(spelling for spelling, _ in accepted)]
        # Plain values are their own keys, which is much quicker, unless 0 could be taken for false.
        types = {*map(type, values), *map(type, cells)}
        if not (types <= {str, int, type(None)} or types <= {str, bool, type(None)}):
            values = list(map(repr, values))
            cells = list(map(repr, cells))
        code_of = dict(zip(values, [*range(BLANK, len(coded)), *(code for _, code in accepted)], strict=True))
        codes = np.fromiter(map(code_of.get, cells, repeat(OUTDATED)), np.int32, len(cells))
        return codes.reshape(-1, self.width if is_list else 1)[self.dataset.source_rows]

    def _numbers(self, result: str, width: int) -> Floats:
        """Return a table with -1 for what is absent, and for anything that is not a number."""
        cells = self.stored[result]
        if result == "confidence" and self.dataset.is_list:
            cells = [cell for entry in cells for cell in _padded(entry, width, misfit=-2)]
        if not set(map(type, cells)) <= {float, bool, type(None)}:
            cells = [cell if cell is None or isinstance(cell, int | float) else -2 for cell in cells]
        numbers: Floats = np.nan_to_num(np.array(cells, float), nan=-1)
        return numbers.reshape(-1, width)[self.dataset.source_rows]


def results_for(by_node: NodeResults, nodes: Ints, in_place: bool) -> dict[str, Cells]:
    predicted = by_node.predictions(nodes)
    happiness, happy = by_node.scores(nodes)
    return {
        "predicted": predicted,
        "confidence": by_node.confidences(nodes),
        "confirmed": [] if by_node.confirmed is None else by_node.confirmations(nodes),
        "predicted_new": [] if by_node.is_new is None else by_node.new_values(nodes),
        "happiness": happiness,
        "happy": happy,
        "filled": fills(by_node, predicted) if in_place else [],
    }


def fills(by_node: NodeResults, predicted: Cells) -> Cells:
    """Return predictions in the form of the known values: joined, if those are separated strings."""
    separator = by_node.options.separator
    if separator and by_node.dataset.is_mostly_strings:
        return [values and separator.join(map(str, values)) for values in predicted]
    return predicted


def _present(column: Sequence[Any]) -> Mask:
    if column.count(None) == len(column):
        return np.zeros(len(column), bool)
    return np.fromiter((entry is not None for entry in column), bool, len(column))


def _padded(entry: Any, width: int, misfit: Any) -> list[Any]:
    if entry is not None and (not isinstance(entry, list) or len(entry) > width):
        return [misfit] * width
    return [*(entry or []), *[None] * (width - len(entry or []))]


def has_moved(stored: Mapping[str, Cells], scores: Rescored) -> Mask:
    """Mark the nodes that carry results, but whose stored scores are too far off."""
    happiness = np.array([each if isinstance(each, float) else -1 for each in stored["happiness"]], float)
    was_happy = np.array([each is True for each in stored["happy"]], bool)
    is_off = ~(np.abs(happiness - scores.happiness) <= HAPPINESS_TOLERANCE) | (was_happy != scores.happy)
    return np.asarray(is_off & _present(stored["job"]))
