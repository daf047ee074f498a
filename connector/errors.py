"""What can go wrong with the database, in families that say whether trying again can help."""

from typing import Any

from ..core.errors import HappygraphError, InputError
from ..core.flags import flag


class DatabaseError(HappygraphError):
    """The database is unreachable or refuses, even after retries. A later run may succeed."""


class JobRunningError(HappygraphError):
    """Another run holds this job. A later run will succeed."""


class SafetyStopError(HappygraphError):
    """The run looked harmful and wrote nothing. A person should look, and may then force it."""


class TransactionTooLargeError(DatabaseError):
    """The server lacks the memory for this much at once. A smaller batch can succeed."""


class MemoryPoolFullError(TransactionTooLargeError):
    """The memory that all transactions share is used up. Waiting can help too."""


class CypherError(InputError):
    """Neo4j rejects Cypher that the user wrote."""

    def __init__(self, reason: str, where: str | None = None) -> None:
        where = where or f"{flag('where')}, {flag('node_query')} and {flag('link_query')}"
        super().__init__(f"Neo4j rejected the Cypher: {reason} Check {where}.")
        self.reason = reason
        self.where = where

    def __reduce__(self) -> tuple[Any, ...]:
        return CypherError, (self.reason, self.where)
