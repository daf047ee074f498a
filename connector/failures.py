"""What the driver's errors mean: whether a retry can help, and what to tell the user."""

from neo4j import exceptions

from ..core.errors import HappygraphError, InputError
from ..core.flags import flag
from .errors import CypherError, DatabaseError, MemoryPoolFullError, TransactionTooLargeError

# The driver gives up on these, but a restart or a user's deletion causes them, and they pass.
PASSING = "Terminated", "LockClientStopped", "EntityNotFound", "DatabaseNotFound"
# These can only come from text that the user wrote: --where and their own queries.
BAD_CYPHER = (
    "SyntaxError",
    "SemanticError",
    "ParameterMissing",
    "ProcedureNotFound",
    "TypeError",
    "ArgumentError",
    "ArithmeticError",
)
SHARED_POOL = "memory.transaction.total.max"  # The end of the settings that limit all transactions together.
LONGEST_REASON = 4_000


class Failure:
    def __init__(self, error: BaseException) -> None:
        # Under bolt://, the driver hides a refusal to write behind an error of its own.
        refusal = error.__context__ if isinstance(error, exceptions.WriteServiceUnavailable) else None
        self.error = refusal if isinstance(refusal, exceptions.Neo4jError) else error
        self.is_unrouted = self.error is not error
        self.code = ""
        self.reason = str(error) or type(error).__name__
        if isinstance(self.error, exceptions.Neo4jError):
            self.code = self.error.code or ""
            self.reason = self.error.message or self.code

    @property
    def summary(self) -> str:
        return self.reason.partition("\n")[0].partition(" (line ")[0][:300].rstrip(":. ") + "."

    @property
    def lacks_memory(self) -> bool:
        return "Memory" in self.code or (bool(self.code) and SHARED_POOL in self.reason)

    @property
    def pool_is_full(self) -> bool:
        return self.lacks_memory and SHARED_POOL in self.reason

    @property
    def is_internal(self) -> bool:
        """The server's own faults mostly last, but one that is shutting down gives them too."""
        return self.code.startswith("Neo.DatabaseError") and not self.lacks_memory

    @property
    def may_pass(self) -> bool:
        """An unanswered commit counts too, because all our writes are idempotent."""
        if self.is_unrouted:
            return False
        if self.lacks_memory:
            return self.pool_is_full
        if isinstance(self.error, exceptions.IncompleteCommit | exceptions.ConnectionPoolError):
            return True
        if isinstance(self.error, exceptions.Neo4jError | exceptions.DriverError):
            return self.error.is_retryable() or self.is_internal or self.code.endswith(PASSING)
        return isinstance(self.error, OSError)

    def explained(self, database: str | None, timeout: float) -> HappygraphError:
        if isinstance(self.error, exceptions.BrokenRecordError):
            return InputError("The answer holds a value that Python cannot, such as a date after 9999. Correct it.")
        if not self.code:
            return DatabaseError(
                f"Cannot reach Neo4j: {self.summary} Check that it runs, and NEO4J_URI or {flag('uri')}."
            )
        if self.lacks_memory:
            kind = MemoryPoolFullError if self.pool_is_full else TransactionTooLargeError
            return kind(f"Neo4j ran out of memory: {self.summary} Raise its limit.")
        if self.code.endswith("AccessMode"):
            return InputError("Your query tries to write, but it is run read-only. Remove the part that writes.")
        if self.code.endswith(BAD_CYPHER):
            return CypherError(self.summary)
        for part, text in _refusals(database, timeout, self.summary).items():
            if part in self.code or (part == "ReadOnly" and "read-only" in self.summary):
                return DatabaseError(text)
        return DatabaseError(f"Neo4j failed with {self.code}: {' '.join(self.reason.split())[:LONGEST_REASON]}")


def _refusals(database: str | None, timeout: float, message: str) -> dict[str, str]:
    """Return what to say, by a part of the error's code."""
    return {
        "Unauthorized": "Neo4j refused the user name or password. Check NEO4J_USERNAME and NEO4J_PASSWORD.",
        "AuthenticationRateLimit": "Neo4j refused after too many wrong passwords. Wait, and check NEO4J_PASSWORD.",
        "CredentialsExpired": "The password has expired. Set a new one in Neo4j first.",
        "DatabaseNotFound": f"Neo4j has no database {database!r}. Check NEO4J_DATABASE or {flag('database')}.",
        "NotALeader": "This cluster member takes no writes. Start the address with neo4j:// to reach its leader.",
        "ReadOnly": f"Neo4j refused to write: the database is read-only. Use a writable one, or {flag('dry_run')}.",
        "Forbidden": f"Neo4j refused: {message} Use an account with that right.",
        "TransactionTimedOut": (
            f"A query took over {timeout:g} s. Raise {flag('query_timeout')}, or choose fewer nodes."
        ),
        "LockClientStopped": (
            f"A query waited {timeout:g} s for another client's lock, or was ended. See {flag('query_timeout')}."
        ),
    }
