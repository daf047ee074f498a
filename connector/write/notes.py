"""Notes from a load to the quick syncs, which could not otherwise tell that a stored node has changed."""

from collections.abc import Sequence

import neo4j

from ... import cypher


def note_changes(tx: neo4j.Transaction, ids: Sequence[int]) -> None:
    if ids:
        tx.run(cypher.internal("note_changes"), ids=ids).consume()
