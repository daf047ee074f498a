"""Every query, as a commented `.cypher` file.

Those in `ready/` are for users. They are written with the demo's names, so they paste into Neo4j
Browser as they are. Those in `internal/` have `<<slots>>`. Values always travel as parameters;
names go into the text, because a label given as a parameter makes Neo4j 5 scan every node.
"""

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

# The only place that says how a node is addressed within one run. Integer ids pull twice as fast as
# element ids. Either kind is reused after a deletion, so no write trusts it alone.
ID_FUNCTION = "id"
ALL_ROWS = 2**31 - 1  # As a LIMIT.


def name(text: str) -> str:
    r"""Quote a label, type or property. Cypher decodes `\uXXXX` even in backticks, so `\` is escaped too.

    >>> print(name("a`b\\u0060"))
    `a``b\u005Cu0060`
    """
    return "`" + text.replace("`", "``").replace("\\", "\\u005C") + "`"


def string(text: str) -> str:
    """Quote a text, for queries that are printed to be pasted and so cannot take parameters."""
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


@cache
def _read(folder: str, query: str) -> str:
    return (files(__name__) / folder / f"{query}.cypher").read_text(encoding="utf-8")


def internal(query: str, /, **slots: str) -> str:
    """Fill the slots in one pass, so that nothing in a user's name is taken for another slot."""
    text = re.sub(r"(?m)^\s*//.*\n", "", _read("internal", query))
    return re.sub(r"<<(\w+)>>", lambda slot: ID_FUNCTION if slot[1] == "id" else slots[slot[1]], text)


def ready_queries() -> dict[str, str]:
    """Return each ready query's name and the first line of its comment."""
    names = sorted(path.name.removesuffix(".cypher") for path in (files(__name__) / "ready").iterdir())
    return {query: _read("ready", query).partition("\n")[0].removeprefix("// ") for query in names}


def ready(query: str, replacements: Mapping[str, str]) -> str:
    """Return a ready query with pieces of its text replaced, all in one pass."""
    pieces = "|".join(["//.*", *map(re.escape, replacements)])
    return re.sub(pieces, lambda piece: replacements.get(piece[0], piece[0]), _read("ready", query))
