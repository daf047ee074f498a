"""A subgraph as ranges of Neo4j's ids, so that it can be read block by block without a list of its nodes."""

from collections.abc import Collection
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ... import cypher
from ...core.compiled import Ints, Mask
from ...core.results import DECISION_LISTS, RESULTS
from ..database import Database
from ..identity import Recognition
from ..selection import Selection, result_slots
from .news import value_test
from .nodes import node_ids

BUCKETS_A_BLOCK = 16
MOST_LINKS = 200_000
WIDEST_RANGE = 2**20  # The server looks up every id of a range, also those of other nodes.


class IdRange(NamedTuple):
    start: int
    stop: int
    nodes: int


class State(IntEnum):
    KNOWN = 1
    PREDICTED = 2
    DECIDED = 4
    FOREIGN = 8  # Its result properties are not this job's.


class Surveyed(NamedTuple):
    ids: Ints
    names: list[Any]
    states: Ints

    def are(self, state: int) -> Mask:
        return np.asarray(self.states & state > 0)


def id_ranges(database: Database, slots: dict[str, str], size: int, **parameters: Any) -> list[IdRange]:
    """Cover the nodes that these `labels` and `where` choose with ranges of about `size` nodes."""
    width = max(size // BUCKETS_A_BLOCK, 1)
    query = cypher.internal("id_buckets", selection=cypher.internal("select_by_label", **slots))
    ranges: list[IdRange] = []
    for bucket, nodes in zip(*database.rows(query, width=width, **parameters)[0], strict=True):
        stop = (bucket + 1) * width
        if ranges and ranges[-1].nodes < size and stop - ranges[-1].start <= WIDEST_RANGE:
            ranges[-1] = IdRange(ranges[-1].start, stop, ranges[-1].nodes + nodes)
        else:
            ranges.append(IdRange(stop - width, stop, nodes))
    return ranges


def ids_in(database: Database, slots: dict[str, str], block: IdRange, **parameters: Any) -> Ints:
    query = cypher.internal("select_by_range", **slots)
    return node_ids(database, query, start=block.start, stop=block.stop, **parameters)


def survey(
    database: Database, recognition: Recognition, job: str, missing: Collection[str], block: IdRange
) -> Surveyed:
    selection = recognition.selection
    slots, parameters = value_test(database, recognition, job, missing)
    slots |= {"selection": cypher.internal("select_by_range", **selection.node_slots()), "key": recognition.key}
    parameters |= {
        "predicted": f"{selection.prefix}_predicted",
        "decisions": [f"{selection.prefix}_{name}" for name in DECISION_LISTS],
        "results": [f"{selection.prefix}_{name}" for name in RESULTS],
    }
    query = cypher.internal("survey_nodes", **slots)
    [(ids, names, states)] = database.rows(query, start=block.start, stop=block.stop, **parameters)
    return Surveyed(np.array(ids, np.int64), names, np.array(states, np.int64))


def split_by_links(database: Database, selection: Selection, ids: Ints) -> list[Ints]:
    """Split nodes so that each part has a bounded number of neighbours. Old papers are often cited by most others."""
    query = cypher.internal("degrees", types=selection.link_types() or "")
    found, degrees = (np.array(each, np.int64) for each in database.rows(query, ids=ids.tolist())[0])
    ends = np.cumsum(degrees)
    count = -(-int(degrees.sum()) // MOST_LINKS)
    cuts = np.searchsorted(ends, np.linspace(0, degrees.sum(), count + 1)[1:-1])
    return [np.sort(part) for part in np.split(found, cuts) if len(part)]


def departed_slots(selection: Selection, predicted_only: bool = False) -> dict[str, str]:
    """Choose the nodes that carry the results of `$job`, but have left its subgraph."""
    names = result_slots(selection.prefix, selection.property)
    where = cypher.internal("select_departed", **names, **selection.node_slots())
    return {"labels": "", "where": where + f"AND n.{names['predicted']} IS NOT NULL" * predicted_only}


def holds_lists(database: Database, selection: Selection) -> bool:
    if selection.separator or selection.values_from:
        return True
    query = cypher.internal("share_of_lists", selection=selection.nodes(), property=cypher.name(selection.property))
    [(cells, lists)] = database.rows(query)
    return bool(0 < cells <= 2 * lists)
