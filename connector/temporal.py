"""Dates and times, exactly as they are stored.

The driver turns the offset Z into the zone UTC, which Cypher holds to be another value, and rounds other offsets to
minutes. So they are read as text, and rebuilt in a form that it sends back unchanged.
"""

import re
from dataclasses import dataclass
from datetime import timedelta, tzinfo
from typing import Any

from neo4j.time import Date, DateTime, Duration, Time

from .. import cypher

_ISO = re.compile(
    r"(?P<date>\d{4}-\d\d-\d\d)?T?(?P<time>\d\d:[\d:.]+)?(?P<offset>Z|[+-]\d\d:[\d:]+)?(?:\[(?P<zone>.+)\])?"
)


class OutOfRange(str):
    """The text of a date that Python cannot hold."""

    __slots__ = ()


@dataclass(frozen=True)
class StoredZone(tzinfo):
    seconds: int
    key: str | None  # The zone's name, where the driver looks for it.

    def utcoffset(self, _moment: object) -> timedelta:
        return timedelta(seconds=self.seconds)

    def dst(self, _moment: object) -> timedelta:
        return timedelta(0)

    def tzname(self, _moment: object) -> str | None:
        return self.key

    def __getinitargs__(self) -> tuple[int, str | None]:
        return self.seconds, self.key


def exactly(expression: str) -> str:
    """Return Cypher that gives each date and time in the expression as a map. No property can hold one of those."""
    return cypher.internal("exact_times", value=expression)


def may_be_inexact(cells: list[Any]) -> bool:
    """Say whether a column that the driver decoded may have lost something: a zone, or a whole date."""
    kinds = set(map(type, cells))
    if list in kinds:
        lists = (cell for cell in cells if type(cell) is list and cell)
        kinds |= {type(item) for cell in lists if type(cell[0]) not in (str, float, int) for item in cell}
    return any(kind in (DateTime, Time) or kind.__name__ == "BrokenHydrationObject" for kind in kinds)


def restored(cell: Any) -> Any:
    """Undo `exactly`."""
    if isinstance(cell, list):
        return list(map(restored, cell))
    return _parsed(cell["time"]) if isinstance(cell, dict) else cell


def is_out_of_range(cell: Any) -> bool:
    return any(isinstance(item, OutOfRange) for item in (cell if isinstance(cell, list) else [cell]))


def _parsed(text: str) -> Date | Time | DateTime | OutOfRange:
    parts = _ISO.fullmatch(text)
    if not parts or text.startswith("0000"):
        return OutOfRange(text)
    if not parts["time"]:
        return Date.from_iso_format(parts["date"])
    time = Time.from_iso_format(parts["time"])
    local = DateTime.combine(Date.from_iso_format(parts["date"]), time) if parts["date"] else time
    if not parts["offset"]:
        return local
    amounts = zip(re.findall(r"\d+", parts["offset"]), (3600, 60, 1), strict=False)
    seconds = sum(int(amount) * unit for amount, unit in amounts) * (-1 if parts["offset"][0] == "-" else 1)
    odd_seconds = seconds % 60  # The driver takes whole minutes. With the zone's name, the instant is all that counts.
    if odd_seconds and not parts["zone"]:
        return OutOfRange(text)
    zone = StoredZone(seconds - odd_seconds, parts["zone"])
    if isinstance(local, Time):
        return local.replace(tzinfo=zone)
    try:
        local.to_native() - timedelta(seconds=seconds)  # As the driver does to send it.
    except OverflowError:
        return OutOfRange(text)
    return (local - Duration(seconds=odd_seconds)).replace(tzinfo=zone)
