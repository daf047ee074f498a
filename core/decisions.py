"""What a person has said about the values of one node."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple

Decision = Literal["accept", "reject"]
ValueKey = Callable[[str], str]  # Gives what all forms of one value have in common.
ALL_OTHERS = "*"  # Rejected, it stands for every value that is not accepted.
MOST_ACCEPTED = 100


class Change(NamedTuple):
    """A decision on one value, or with None its withdrawal. It leaves the node's other decisions alone."""

    value: str
    decision: Decision | None
    only_from: tuple[Decision | None, ...] = ("accept", "reject", None)  # So that an undo takes back only its own.


class Decided(NamedTuple):
    """The values as texts, in the order of deciding."""

    accepted: tuple[str, ...] = ()
    rejected: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.accepted or self.rejected)

    def on(self, value: str, key: ValueKey) -> Decision | None:
        if self and key(value) in map(key, self.accepted) and value not in self.rejected:
            return "accept"
        return "reject" if self and key(value) in map(key, self.rejected) else None

    def after(self, change: Change, key: ValueKey) -> "Decided":
        """
        >>> Decided(("Owls", "moss")).after(Change("owls", "reject"), str.lower)
        Decided(accepted=('moss',), rejected=('owls',))
        """
        value, decision, only_from = change
        if self.on(value, key) not in only_from:
            return self
        accepted, rejected = (tuple(other for other in each if key(other) != key(value)) for each in self)
        return Decided(accepted + (value,) * (decision == "accept"), rejected + (value,) * (decision == "reject"))


def as_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def in_type(text: str, kind: type) -> Any:
    """Return a decided value as a number or a truth value, if its node's values are such and it can be one.

    >>> in_type("7.0", int), in_type("seven", int), in_type("7", str), in_type("True", bool), in_type("0", bool)
    (7, 'seven', '7', True, False)
    """
    if kind is bool:
        return {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
    with suppress(ValueError):
        if kind in (int, float) and abs(number := kind(text.removesuffix(".0"))) < 2**63:
            return number
    return text
