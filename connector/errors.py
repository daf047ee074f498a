"""What can go wrong with the database, in families that say whether trying again can help."""

from ..core.errors import HappygraphError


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
