"""The errors that every layer can raise."""

from collections.abc import Iterable
from difflib import get_close_matches


class HappygraphError(Exception):
    """A failure that happygraph can explain. The message names the cause and the way out."""


class InputError(HappygraphError, ValueError):
    """An option, a file or the data is wrong. Trying again unchanged will not help."""


def suggestion(wrong: str, choices: Iterable[str], most: int = 12) -> str:
    """Return a sentence that offers the closest choice, or lists the first few."""
    by_folded = {choice.casefold(): choice for choice in sorted(choices)}
    if close := get_close_matches(wrong.casefold(), by_folded, n=1):
        return f"Did you mean {by_folded[close[0]]!r}?"
    names = [repr(choice) for choice in by_folded.values()]
    if not names:
        return "There are none."
    return f"Choose from {', '.join(names[:most])}{', …' if len(names) > most else '.'}"
