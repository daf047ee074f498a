"""Reading a job's predictions for a person to look over, without reading its graph."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ... import cypher
from ...core.compiled import Ints
from ...core.decisions import Decided
from ..database import Database
from ..identity import Recognition, Target, target_of
from ..selection import any_of
from ..temporal import exactly, restored
from .nodes import decided_in, node_ids

FIRST_FEW = 100
CHUNK = 1_000  # Decoding a larger one would keep a decision waiting.


class Predicted(NamedTuple):
    target: Target
    title: str | None
    value: Any
    confidence: Any
    has_new: bool
    decided: Decided


class PredictionReader:
    """`title` is Cypher about the node `n`."""

    def __init__(self, database: Database, recognition: Recognition, job: str, title: str) -> None:
        self.database = database
        self.selection = recognition.selection
        self.parameters = {"job": job, **recognition.signature_parameters}
        slots = recognition.slots()
        self.slots = slots | {"title": title, "exact_predicted": exactly(f"n.{slots['predicted']}")}

    def chunks(self) -> Iterator[list[Predicted]]:
        """Finding all the nodes takes a scan, so the first few come before it."""
        first = self._read(self.selection.nodes(), limit=FIRST_FEW)
        yield first
        if len(first) == FIRST_FEW:
            ids = np.setdiff1d(self.all_ids, [each.target.id for each in first], assume_unique=True)
            by_id = cypher.internal("select_by_id", labels=any_of(self.selection.labels))
            for start in range(0, len(ids), CHUNK):
                yield self._read(by_id, ids=ids[start : start + CHUNK].tolist(), limit=CHUNK)

    @cached_property
    def all_ids(self) -> Ints:
        return node_ids(self.database, self.selection.nodes())

    def one(self, target: Target, names: Sequence[str]) -> tuple[list[Any], Any, Any, Decided] | None:
        """Return these properties as texts, the prediction, its confidence and the decisions; or None if it is gone."""
        query = cypher.internal("pull_paper", **self.slots)
        for identity, texts, value, confidence, decided in self.database.rows(
            query, id=target.id, names=list(names), **self.parameters
        ):
            if target_of(target.id, identity) == target:
                return texts, restored(value), confidence, decided_in(decided)
        return None

    def neighbours(self, ids: Sequence[int]) -> Ints:
        if (types := self.selection.link_types()) is None:
            return np.zeros(0, np.int64)
        query = cypher.internal("pull_links", left="", types=types, right="", weights="")
        return np.unique(np.array(self.database.rows(query, ids=list(ids))[0][1], np.int64))

    def _read(self, nodes: str, **parameters: Any) -> list[Predicted]:
        query = cypher.internal("pull_for_review", nodes=nodes, **self.slots)
        [[rows]] = self.database.rows(query, **self.parameters, **parameters)
        return [
            Predicted(target_of(node, identity), title, restored(value), confidence, has_new, decided_in(decided))
            for node, identity, title, value, confidence, has_new, decided in rows
        ]
