"""Running the user's own Cypher, read-only."""

import os
import re
from pathlib import Path

from ...connector.database import Database
from ...connector.errors import CypherError
from ...connector.read.answers import Answer, answer_to
from ...connector.read.guard import refuse_side_effects
from ...core.errors import InputError
from ...formats.decoding import InputFile

_FILE_NAME = re.compile(r"(?!.*\bRETURN\s).*\.(cypher|cql|txt)", re.IGNORECASE)


def own_text(given: str) -> str:
    """Return the query that was given, or that in the file which it names."""
    is_file = os.path.isfile(given) or _FILE_NAME.fullmatch(given)  # noqa: PTH113  A query is too long a name for Path.
    text = InputFile(Path(given), advice="Save it as UTF-8.").text() if is_file else given
    if not (query := text.strip().removesuffix(";")):
        raise InputError("The Cypher is empty. Give --cypher a query, such as 'MATCH (n) RETURN count(n)'.")
    return query


def run_own(database: Database, query: str) -> Answer:
    try:
        refuse_side_effects(database, query)
        return answer_to(database, query)
    except CypherError as error:
        raise CypherError(error.reason, "your query") from None
