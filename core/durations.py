"""Spans of time as people write them."""

import re

UNITS = {"s": 1, "m": 60, "h": 3_600, "d": 86_400, "w": 604_800}


def parse_duration(text: str) -> float | None:
    """Return the seconds in a text such as `90s` or `1h30m`, or None if it is not one.

    >>> parse_duration("1h30m"), parse_duration("soon")
    (5400.0, None)
    """
    part = r"(\d{1,6}(?:\.\d+)?)\s*([smhdw])\s*"
    if not re.fullmatch(f"(?:{part})+", text.strip()):
        return None
    return sum(float(number) * UNITS[unit] for number, unit in re.findall(part, text)) or None


def describe_duration(seconds: float) -> str:
    """
    >>> [describe_duration(seconds) for seconds in (45, 200, 9_000)]
    ['45 s', '3 min', '2.5 h']
    """
    return (
        f"{seconds:.0f} s"
        if seconds < 120
        else f"{seconds / 60:.0f} min"
        if seconds < 7_200
        else f"{seconds / 3_600:.1f} h"
    )
