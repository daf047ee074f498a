"""Pulling a subgraph into shards. Each worker keeps the links, texts and embeddings of the nodes that it reads."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.columns import FEATURES, TEXT, NodeColumns
from ...core.compiled import Ints
from ...core.graph.adjacency import build_graph
from ...core.graph.raw import RawGraph, order_nodes
from ...core.graph.sharded import Shard, ShardedGraph
from ...core.progress import progress
from ...core.shards import Shards
from ..database import Database
from ..errors import DatabaseError
from ..identity import Recognition, recognition_of
from ..read.links import LinkReader
from ..read.nodes import NodeBlock, join_blocks, node_ids, read_nodes
from ..read.preflight import check_client_memory
from ..read.pull import Pulled, name_nodes, pulled_from
from ..selection import Selection
from .access import Access
from .client import live_workers
from .workers import DaskWorkers

LARGEST_SHARD = 250_000  # Nodes. A dead worker's shards are shared out among the others.


class _Linked(NamedTuple):
    shard: Shard
    counts: Counter[str]


def pull_on(workers: DaskWorkers, access: Access, database: Database, selection: Selection, force: bool) -> Pulled:
    ids = node_ids(database, selection.nodes())
    if not force:
        check_client_memory(database, selection, ids)
    recognition = recognition_of(database, selection, ids)
    size = len(live_workers(workers.client))
    parts = np.array_split(ids, max(min(size * -(-len(ids) // (size * LARGEST_SHARD)), len(ids)), 1))
    progress("Reading nodes")
    blocks = workers.keep(_read_nodes, [(part,) for part in parts], (access, recognition))
    light = workers.run(_without_bulk, [(block,) for block in blocks])
    found = [np.array(block.fields["id"], np.int64) for block in light]
    nodes = join_blocks(light)
    names = name_nodes(nodes, selection)
    order = order_nodes(names)
    ids = np.concatenate(found)
    progress("Reading links")
    linked = workers.keep(_read_links, list(zip(blocks, found, strict=True)), (access, selection, ids, order.numbers))
    counts = sum(workers.run(_counts_of, [(each,) for each in linked]), Counter[str]())
    members = [np.sort(order.numbers[np.searchsorted(ids, own)]) for own in found]
    shards: Shards[_Linked] = Shards(linked, members, workers)
    nowhere = np.zeros(0, np.int32)
    sharded = order, ShardedGraph(shards.derive(_shard_of))
    return pulled_from(
        RawGraph(names, nodes.columns, nowhere, nowhere, counts=counts, sharded=sharded), nodes, recognition
    )


def _read_nodes(ids: Ints, access: Access, recognition: Recognition) -> NodeBlock:
    return read_nodes(access.open(), ids, recognition)


def _without_bulk(block: NodeBlock) -> NodeBlock:
    kept = {column: cells for column, cells in block.columns.items() if column.kind is not TEXT}
    light = {column: replace(cells, blocks=()) if column.kind is FEATURES else cells for column, cells in kept.items()}
    return NodeBlock(block.fields, NodeColumns(light))


def _read_links(block: NodeBlock, own: Ints, access: Access, selection: Selection, ids: Ints, numbers: Ints) -> _Linked:
    """`ids` are those of all nodes, sorted, and `numbers` their numbers in the dataset."""
    if block.fields["id"] != own.tolist():
        raise DatabaseError("A worker died, and some of its nodes were gone when they were read again. Run it again.")
    rows = np.searchsorted(ids, own)
    reader = LinkReader(access.open(), selection, ids)
    sources, targets, weights = reader.read_touching(rows)
    order = np.argsort(numbers[rows])
    nodes = numbers[rows][order]
    graph = build_graph(len(ids), numbers[sources], numbers[targets], weights).take(nodes)
    columns = block.columns.take(order)
    counts = reader.counts + Counter(self_links=int(np.count_nonzero(sources == targets)))
    return _Linked(Shard(nodes, graph, columns.of(TEXT), columns.of(FEATURES)), counts)


def _counts_of(linked: _Linked) -> Counter[str]:
    return linked.counts


def _shard_of(linked: _Linked) -> Shard:
    return linked.shard
