"""Pulling a few nodes, with as much of the graph around them as predictions and happiness need."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.compiled import Floats, Ints, Mask
from ...core.graph.raw import RawGraph
from ...core.text.hashing import find_sorted
from ..batches import query_threads
from ..database import Database
from ..identity import Recognition
from .links import IdLinkReader, LinkReader, Links, take_links
from .nodes import Fields, Neighbours, read_neighbours, read_nodes, read_values
from .pull import Pulled, name_nodes, pulled_from

BORDER_FIELDS = "key", "predicted", "confidence", "decided", "happiness", "happy", "job"


class Surrounded(NamedTuple):
    """Links number the pulled nodes first, then their neighbours, and then the neighbours of those."""

    pulled: Pulled
    border_ids: Ints
    border: Fields  # Of the neighbours: `value` and BORDER_FIELDS.
    beyond: Fields  # Of the nodes beyond: `value` and `predicted`.
    border_links: Links  # All links of those neighbours whose happiness may have moved,
    is_rescored: Mask  # which of the (neighbours,) are these.


def pull_surrounded(
    database: Database, recognition: Recognition, all_ids: Ints, ids: Ints, tolerance: float
) -> Surrounded:
    """Both lists of ids are sorted. A neighbour is passed over if these nodes are under `tolerance` of its links."""
    selection = recognition.selection
    reader = LinkReader(database, selection, all_ids)
    with query_threads(database, 2) as pool:
        reading_nodes = pool.submit(read_nodes, database, ids, recognition)
        own = np.searchsorted(all_ids, ids)
        links = reader.read_touching(own)
        counts = reader.counts.copy()
        border = np.setdiff1d(np.append(*links[:2]), own)
        reading_border = pool.submit(read_values, database, all_ids[border], recognition, BORDER_FIELDS)
        further = reader.read_touching(border)
        is_rescored = _weight_at(links, border) >= tolerance * _weight_at(further, border)
        further = take_links(
            further, np.isin(further[0], border[is_rescored]) | np.isin(further[1], border[is_rescored])
        )
        beyond = np.setdiff1d(np.append(*further[:2]), np.append(own, border))
        beyond_fields = read_values(database, all_ids[beyond], recognition, ["predicted"])
        nodes, border_fields = reading_nodes.result(), reading_border.result()
    own = np.searchsorted(all_ids, np.array(nodes.fields["id"], np.int64))  # Some may have gone meanwhile.
    numbers = np.full(len(all_ids), -1, np.int32)
    numbers[np.concatenate([own, border, beyond])] = np.arange(len(own) + len(border) + len(beyond))
    names = name_nodes(nodes, selection) if len(own) else []
    pulled = pulled_from(
        RawGraph(names, nodes.columns, *_renumbered(links, numbers), counts, outside_count=len(border)),
        nodes,
        recognition,
    )
    return Surrounded(pulled, all_ids[border], border_fields, beyond_fields, _renumbered(further, numbers), is_rescored)


def pull_with_neighbours(
    database: Database, recognition: Recognition, ids: Ints, more: Sequence[str]
) -> tuple[Pulled, Neighbours]:
    """Pull the nodes with these sorted ids, and the `value` and `more` fields of their neighbours."""
    selection = recognition.selection
    nodes = read_nodes(database, ids, recognition)
    own = np.array(nodes.fields["id"], np.int64)
    reader = IdLinkReader(database, selection)
    sources, targets, weights = reader.read_touching(own)
    ends, places = np.unique(np.append(sources, targets), return_inverse=True)
    numbers = find_sorted(own, ends)
    neighbours = read_neighbours(database, ends[numbers < 0], recognition, more)
    numbers[np.searchsorted(ends, neighbours.ids)] = len(own) + np.arange(len(neighbours.ids))
    links = _renumbered((places[: len(sources)], places[len(sources) :], weights), numbers)
    names = name_nodes(nodes, selection) if len(own) else []
    raw = RawGraph(names, nodes.columns, *links, reader.counts, outside_count=len(neighbours.ids))
    return pulled_from(raw, nodes, recognition), neighbours


def _weight_at(links: Links, rows: Ints) -> Floats:
    sources, targets, weights = links
    both = None if weights is None else np.tile(weights, 2)
    return np.bincount(np.append(sources, targets), both, rows.max(initial=0) + 1)[rows].astype(float)


def _renumbered(links: Links, numbers: Ints) -> Links:
    sources, targets = numbers[links[0]], numbers[links[1]]
    return take_links((sources, targets, links[2]), (sources >= 0) & (targets >= 0))
