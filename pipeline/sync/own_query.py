"""Running the user's own Cypher, read-only."""

from typing import Any

from neo4j import Record

from ...connector.database import Database
from ...core.errors import InputError


def run_own(database: Database, query: str) -> tuple[list[str], list[dict[str, Any]]]:
    """Return the columns and the rows. A node or a relationship becomes its properties."""
    query = query.strip().removesuffix(";")
    if not query:
        raise InputError("The Cypher is empty. Give --cypher a query, such as 'MATCH (n) RETURN count(n)'.")
    try:
        names, records = database.transact(lambda tx: (list((result := tx.run(query)).keys()), list(result)))
    except InputError as error:
        raise InputError(str(error).replace("--where, --node-query and --link-query", "your query")) from None
    return names, list(map(Record.data, records))
