"""Lists written into one cell, as pandas, NumPy, APOC and Neo4j Browser do."""

import ast
import json
import re
import warnings
from collections.abc import Sequence
from typing import Any

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_NUMBER = r"[+-]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][+-]?\d++)?"
_ITEM = re.compile(rf"(?:np\.\w+\()?({_QUOTED}|{_NUMBER}|None|nan|null|-?inf)\)?(?=[\s,]|$)[\s,]*", re.DOTALL)
_WORDS = {"None": None, "null": None, "nan": float("nan"), "inf": float("inf"), "-inf": -float("inf")}


def is_bracketed(cell: Any) -> bool:
    return isinstance(cell, str) and cell[:1] == "[" and cell[-1] == "]"


def with_lists(cells: Sequence[Any], bare_words: bool) -> list[Any]:
    """Return a column with its lists parsed, if most of its cells are lists. `[]` always becomes None.

    Without `bare_words`, `[a,b]` stays text, because a translated title looks the same.
    """
    filled = [cell for cell in cells if cell not in (None, "", "[]")]
    if 2 * sum(map(is_bracketed, filled)) > len(filled) or (not bare_words and any(map(is_quoted_list, filled))):
        parsed = [parse_list(cell, bare_words) if is_bracketed(cell) else None for cell in cells]
        if 2 * sum(map(bool, parsed)) > len(filled):
            return [(cell if items is None else items) or None for cell, items in zip(cells, parsed, strict=True)]
    if bare_words:  # Where most cells are placeholders, quotes still leave no doubt.
        cells = [parse_list(cell, False) or cell if is_quoted_list(cell) else cell for cell in cells]
    return [None if isinstance(cell, str) and cell == "[]" else cell for cell in cells]


def is_quoted_list(cell: Any) -> bool:
    return is_bracketed(cell) and cell[1] in "'\""


def parse_list(cell: str, bare_words: bool = True) -> list[Any] | None:
    """Return the items, or None if the cell is not a list.

    >>> [parse_list(cell) for cell in ("['a, b', 'c']", '["a",1]', "['a' 'b']", "[a b,007]")]
    [['a, b', 'c'], ['a', 1], ['a', 'b'], ['a b', '007']]
    """
    try:
        items = json.loads(cell)
        return None if any(isinstance(item, list | dict) for item in items) else list(items)
    except (ValueError, RecursionError):
        pass
    inside = cell[1:-1].strip()
    items = []
    position = 0
    while (match := _ITEM.match(inside, position)) and not re.match(r"0\d", match[1]):
        items.append(_literal(match[1]))
        position = match.end()
    if position == len(inside):
        return items
    return [item.strip() for item in inside.split(",") if item.strip()] if bare_words else None


def _literal(text: str) -> Any:
    if text in _WORDS:
        return _WORDS[text]
    try:
        with warnings.catch_warnings(action="ignore"):  # An unknown escape is kept as typed.
            return ast.literal_eval(text)
    except (SyntaxError, ValueError):
        return text.strip("'\"")
