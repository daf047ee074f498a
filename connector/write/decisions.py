"""A person's decisions on their nodes. Each change locks its node and keeps what others have decided meanwhile."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import neo4j

from ... import cypher
from ...core.decisions import Change, Decided, ValueKey, in_type
from ...core.errors import InputError
from ..batches import WRITE_BATCH, in_batches
from ..database import Database
from ..identity import Recognition, Target, target_of
from ..read.decided import decided_nodes
from ..read.nodes import decided_in
from ..selection import Selection, any_of, result_slots


class Saved(NamedTuple):
    before: Decided
    after: Decided


class NodeDecisions:
    """`key_for` says which values are one, from whether a node's prediction is a list."""

    def __init__(self, database: Database, recognition: Recognition, key_for: Callable[[bool], ValueKey]) -> None:
        self.database = database
        self.recognition = recognition
        self.selection = recognition.selection
        self.key_for = key_for
        self.slots = recognition.slots()

    def with_keys(self, keys: Sequence[Any]) -> list[Target]:
        return self._where(f"{self.recognition.key} IN $keys", keys=list(keys))

    def named(self, name: str, doi: str) -> Target:
        """Find a node by its key, by its DOI, or if it has no key by Neo4j's id."""
        numbers = [int(name)] if re.fullmatch(r"-?[0-9]{1,18}", name) else []
        key = self.recognition.key
        by_id = f"{cypher.ID_FUNCTION}(n) IN $numbers AND {key} IS NULL"
        by_text = (
            f"toStringOrNull({key}) = $name OR toLower(toStringOrNull(n.doi)) IN [$doi, 'https://doi.org/' + $doi]"
        )
        found = (
            self.with_keys([name, *numbers])
            or self._where(by_id, numbers=numbers)
            or self._where(by_text, name=name, doi=doi)
        )
        if len(found) != 1:
            problem = f"{len(found):,} of the job's nodes have" if found else "None of the job's nodes has"
            raise InputError(f"{problem} the key or DOI {name!r:.80}. `happygraph query predictions` lists the keys.")
        return found[0]

    def save(self, changes: Mapping[Target, Sequence[Change]]) -> dict[Target, Saved]:
        """A node that is gone, or is no longer the one that was found, is left out of the answer."""
        targets = list(changes)

        def save(part: slice) -> dict[Target, Saved]:
            own = {target: changes[target] for target in targets[part]}
            return self.database.transact(lambda tx: self._save(tx, own), write=True)

        batches = in_batches(self.database, "Saving decisions", len(targets), WRITE_BATCH // 10, save, threads=1)
        return {target: saved for batch in batches for target, saved in batch.items()}

    def _save(self, tx: neo4j.Transaction, changes: Mapping[Target, Sequence[Change]]) -> dict[Target, Saved]:
        saved = {}
        nodes = []
        ids = sorted({target.id for target in changes})
        locked = tx.run(cypher.internal("lock_decisions", **self.slots), self.recognition.signature_parameters, ids=ids)
        for node, identity, cell, predicted in list(locked):
            if (target := target_of(node, identity)) not in changes:
                continue
            if cell and False in cell:
                raise InputError(
                    f"On the node {target.name!r:.60}, {self.selection.prefix}_accepted or _rejected holds something "
                    "that is not a list of decisions. Make it a list, or rename it."
                )
            before = after = decided_in(cell)
            for change in changes[target]:
                after = after.after(change, self.key_for(isinstance(predicted, list)))
            saved[target] = Saved(before, after)
            if after != before:
                accepted, rejected = (_as_stored(texts, predicted) for texts in after)
                nodes.append({"id": node, "accepted": accepted, "rejected": rejected})
        tx.run(cypher.internal("write_decisions", **self.slots), nodes=nodes).consume()
        return saved

    def _where(self, condition: str, **parameters: Any) -> list[Target]:
        query = cypher.internal("find_nodes", selection=self.selection.nodes(), condition=condition, **self.slots)
        return [
            target_of(*row) for row in self.database.rows(query, **self.recognition.signature_parameters, **parameters)
        ]


def _as_stored(texts: Sequence[str], predicted: Any) -> list[Any] | None:
    """Take the prediction's type if all can, so that Cypher can compare them with it."""
    kind = type(predicted[0] if predicted and isinstance(predicted, list) else predicted)
    typed = [in_type(text, kind) for text in texts]
    return (typed if set(map(type, typed)) == {kind} else list(texts)) or None


def clear_decisions(database: Database, selection: Selection) -> int:
    ids = decided_nodes(database, selection)
    slots = result_slots(selection.prefix, selection.property)
    query = cypher.internal("clear_decisions", labels=any_of(selection.labels), **slots)

    def clear(part: slice) -> int:
        return int(database.rows(query, write=True, ids=ids[part].tolist())[0][0])

    return sum(in_batches(database, "Removing decisions", len(ids), WRITE_BATCH, clear))
