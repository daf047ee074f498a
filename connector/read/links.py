"""Pulling links: direct relationships, shared neighbours, and the user's own query."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ... import cypher
from ...core.compiled import Floats, Ints, Mask
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.raw import both_ways, check_weights
from ..batches import READ_BATCH, in_batches, read_columns
from ..database import Database
from ..selection import Selection, any_of
from .preflight import require_memory, returned_columns

Links = tuple[Ints, Ints, Floats | None]
MISSING = "\0missing"
DENSE_IDS = 16  # Up to this many ids a node, a plain table is the quickest way from id to row.


class LinkReader:
    """Gives links as rows of `ids`, which is sorted. Those that leave the subgraph are dropped."""

    def __init__(
        self, database: Database, selection: Selection, ids: Ints, names: list[Any] | None = None, force: bool = False
    ) -> None:
        self.database = database
        self.selection = selection
        self.ids = ids
        self.names = names
        self.force = force
        self.counts: Counter[str] = Counter()
        self._row_of_id = None
        if len(ids) and ids[-1] < DENSE_IDS * len(ids):
            self._row_of_id = np.full(ids[-1] + 2, -1, np.int32)
            self._row_of_id[ids] = np.arange(len(ids))

    def read(self) -> Links:
        types = self.selection.link_types()
        return _joined([*([] if types is None else self._direct(types, self.ids)), *self._indirect()])

    def read_touching(self, rows: Ints) -> Links:
        """Return the links that have an end among these rows, each once."""
        parts = [take_links(links, np.isin(links[0], rows) | np.isin(links[1], rows)) for links in self._indirect(rows)]
        if (types := self.selection.link_types()) is not None:
            parts += self._direct(types, self._ids(rows))
            counts = self.counts.copy()
            incoming = _joined(self._direct(types, self._ids(rows), incoming=True))
            self.counts = counts  # Each link is counted where it starts.
            parts.append(take_links(incoming, ~np.isin(incoming[0], rows)))
        return _joined(parts)

    def _indirect(self, rows: Ints | None = None) -> Iterator[Links]:
        """With `rows`, links that touch none of them may be left out."""
        if self.selection.via:
            yield self._through_shared_neighbours(rows)
        if self.selection.link_query:
            yield self._from_query(self.selection.link_query, rows)

    def _name(self, row: int) -> str:
        return repr(self.names[row]) if self.names else f"the node with Neo4j's id {self._ids(np.array(row))}"

    def _ids(self, rows: Ints) -> Ints:
        return self.ids[rows]

    def _rows(self, ids: list[int] | Ints) -> Ints:
        wanted = np.asarray(ids, np.int64)
        if self._row_of_id is not None:
            return self._row_of_id.take(wanted, mode="clip")
        rows = np.minimum(np.searchsorted(self.ids, wanted), len(self.ids) - 1)
        return np.where(self.ids[rows] == wanted, rows, -1).astype(np.int32)

    def _inside(self, sources: list[int], targets: list[int], *weighted: list[Any]) -> tuple[Links, int]:
        """Keep the links within the subgraph. `weighted` is their weights and types, if asked for."""
        starts, ends = self._rows(sources), self._rows(targets)
        kept = np.flatnonzero((starts >= 0) & (ends >= 0))
        starts, ends = starts[kept], ends[kept]
        if not weighted:
            return (starts, ends, None), 0
        raw, types = weighted
        weights, missing = check_weights(
            [None if raw[link] == MISSING else raw[link] for link in kept.tolist()],
            lambda at: f"The {types[kept[at]]} relationship from {self._name(starts[at])} to {self._name(ends[at])}",
        )
        return (starts, ends, weights), missing

    def _direct(self, types: str, ids: Ints, incoming: bool = False) -> list[Links]:
        weight = self.selection.weight
        more = cypher.internal("link_weights", weight=cypher.name(weight)) if weight else ""
        query = cypher.internal(
            "pull_links", left="<" * incoming, types=types, right=">" * (not incoming), weights=more
        )

        def read(part: slice) -> tuple[Links, int]:
            own, others, *weighted = self.database.rows(query, ids=ids[part].tolist(), missing=MISSING)[0]
            return self._inside(others, own, *weighted) if incoming else self._inside(own, others, *weighted)

        chunks = in_batches(self.database, "Reading links", len(ids), READ_BATCH, read, threads=3)
        self.counts["missing_weights"] += sum(missing for _, missing in chunks)
        return [links for links, _ in chunks]

    def _via(self, ids: Ints) -> Ints:
        """Return (2, relationships): the ids of these nodes, and of the other ends."""
        query = cypher.internal("pull_links", left="", types=any_of(self.selection.via), right="", weights="")

        def read(part: slice) -> Ints:
            return np.array(list(self.database.rows(query, ids=ids[part].tolist())[0]), np.int64)

        chunks = in_batches(self.database, "Reading shared neighbours", len(ids), READ_BATCH, read)
        return np.concatenate([np.zeros((2, 0), np.int64), *chunks], axis=1)

    def _through_shared_neighbours(self, rows: Ints | None) -> Links:
        members, hubs = self._via(self.ids if rows is None else self.ids[rows])
        if rows is not None:
            hubs, members = self._via(np.unique(hubs))
        members = self._rows(members)
        distinct, hubs = np.unique(hubs[members >= 0], return_inverse=True)
        shape = len(distinct), len(self.ids)
        shared = sparse.csr_array((np.ones(len(hubs), bool), (hubs, members[members >= 0])), shape=shape)
        degrees = np.diff(shared.indptr).astype(np.int64)
        small = degrees <= self.selection.via_max_degree
        self.counts["skipped_hubs"] = int(np.count_nonzero(~small))
        if not self.force:
            require_memory(self.selection, len(self.ids if rows is None else rows), float((degrees[small] ** 2).sum()))
        kept = shared[small].astype(np.int32)
        pairs = sparse.triu(kept.T @ kept, 1).tocoo()
        return both_ways(pairs.row, pairs.col, pairs.data.astype(float) if self.selection.weight else None)

    def _from_query(self, query: str, rows: Ints | None) -> Links:
        query = query.rstrip("; \n")
        returned = returned_columns(self.database, query, "link_query", ("source", "target"))
        if self.selection.weight and "weight" not in returned and not self.selection.relationships:
            raise InputError(
                f"{flag('weight')} is given, but {flag('link_query')} returns no `weight`. Return one, or leave it out."
            )
        columns = [f"{cypher.ID_FUNCTION}(source)", f"{cypher.ID_FUNCTION}(target)"]
        columns += ["coalesce(weight, $missing)", "'queried'"] if "weight" in returned else []
        selection = cypher.internal("select_links_by_query", query=query)
        ids = None if rows is None else self.ids[rows].tolist()
        links, missing = self._inside(*read_columns(self.database, selection, columns, missing=MISSING, ids=ids))
        self.counts["missing_weights"] += missing
        return links


class IdLinkReader(LinkReader):
    """Gives direct links by Neo4j's ids, wherever they lead. So it needs no list of the subgraph's nodes."""

    def __init__(self, database: Database, selection: Selection) -> None:
        super().__init__(database, selection, np.zeros(0, np.int64))

    def _ids(self, rows: Ints) -> Ints:
        return rows

    def _rows(self, ids: list[int] | Ints) -> Ints:
        return np.asarray(ids, np.int64)


def take_links(links: Links, is_kept: Mask) -> Links:
    sources, targets, weights = links
    return sources[is_kept], targets[is_kept], None if weights is None else weights[is_kept]


def _joined(parts: list[Links]) -> Links:
    sources, targets = (np.concatenate([np.zeros(0, np.int32), *(part[end] for part in parts)]) for end in (0, 1))
    if all(weights is None for *_, weights in parts):
        return sources, targets, None
    return sources, targets, np.concatenate([np.ones(len(ends)) if w is None else w for ends, _, w in parts])
