"""The nodes that carry a job's results."""

from ... import cypher
from ...core.compiled import Ints
from ..database import Database
from .nodes import node_ids


def marked_nodes(database: Database, job: str, prefix: str, predicted_only: bool = False) -> Ints:
    """Return the ids of all nodes that carry this job's results, inside its subgraph or not."""
    condition = f"AND n.{cypher.name(f'{prefix}_predicted')} IS NOT NULL" if predicted_only else ""
    return node_ids(database, _marked(prefix) + condition, job=job)


def count_marked(database: Database, job: str, prefix: str) -> int:
    return int(database.rows(cypher.internal("count", selection=_marked(prefix)), job=job)[0][0])


def _marked(prefix: str) -> str:
    return cypher.internal("select_by_job", job=cypher.name(f"{prefix}_job"))
