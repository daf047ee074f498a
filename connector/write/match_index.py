"""Finding papers by any of their match keys. Only Neo4j's full-text index can hold several keys for a node."""

import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ... import cypher
from ...core.compiled import Ints
from ..batches import WRITE_BATCH, in_batches
from ..database import Database
from ..read.ranges import IdRange, id_ranges, ids_in

PROPERTY = "happygraph_match_keys"
KEYS_A_QUERY = 1_000  # Lucene takes 1,024.
KEYS_A_TRANSACTION = 20 * KEYS_A_QUERY


class MatchIndex:
    def __init__(self, database: Database, label: str, key: str) -> None:
        self.database = database
        self.name = f"{PROPERTY}_{zlib.crc32(label.encode(errors='replace')):08x}"
        self.slots = {"label": cypher.name(label), "key": cypher.name(key), "match_keys": PROPERTY, "index": self.name}
        self._lacking = {
            "labels": f":{self.slots['label']}",
            "where": f"n.{PROPERTY} IS NULL AND n.{self.slots['key']} IS :: STRING NOT NULL | INTEGER NOT NULL",
        }
        database.rows(cypher.internal("create_match_index", **self.slots), write=True)
        database.rows(cypher.internal("await_index"), index=self.name, seconds=round(database.timeout))

    def blocks_without_keys(self, size: int) -> list[IdRange]:
        return id_ranges(self.database, self._lacking, size)

    def ids_without_keys(self, block: IdRange) -> Ints:
        return ids_in(self.database, self._lacking, block)

    def find(self, keys: Sequence[str]) -> Ints:
        """Return the sorted ids of the nodes that have any of these keys, which are letters and digits."""
        if not self.database.rows(cypher.internal("count", selection=f"MATCH (:{self.slots['label']})"))[0][0]:
            return np.zeros(0, np.int64)

        def find(part: slice) -> Ints:
            own = keys[part]
            queries = [" ".join(own[start : start + KEYS_A_QUERY]) for start in range(0, len(own), KEYS_A_QUERY)]
            [[ids]] = self.database.rows(cypher.internal("find_by_match_keys"), index=self.name, queries=queries)
            return np.array(ids, np.int64)

        found = in_batches(self.database, "Finding stored papers", len(keys), KEYS_A_TRANSACTION, find)
        return np.unique(np.concatenate([np.zeros(0, np.int64), *found]))

    def write(self, texts: Mapping[Any, str]) -> None:
        """Store the match keys of the nodes with these keys."""
        query = cypher.internal("write_match_keys", **self.slots)
        nodes = list(texts)

        def write(part: slice) -> None:
            self.database.rows(query, write=True, keys=nodes[part], texts=[texts[each] for each in nodes[part]])

        in_batches(self.database, "Indexing papers", len(nodes), WRITE_BATCH // 4, write)
