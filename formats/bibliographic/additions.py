"""The note by which a completed record names the keywords that happygraph added, so that it never learns from them."""

import re
from collections.abc import Callable, Sequence

from .keywords import clean_keywords, split_at_commas

NOTE_FIELD = "happygraph"  # Where a format has no field for notes.
NOTE = re.compile(r"(More keywords|Keywords) added by happygraph: ([^\r\n]*)")


def note_about(added: Sequence[str], has_own: bool) -> str:
    return f"{'More keywords' if has_own else 'Keywords'} added by happygraph: {'; '.join(added)}" if added else ""


def named_in(note: str) -> list[str]:
    found = NOTE.search(note)
    return clean_keywords([found[2]]) if found else []


def own_keywords(keywords: list[str], note: str) -> list[str] | None:
    """Return the keywords without the additions, or None if there are none. A list that was edited is the person's.

    >>> note = note_about(["owls", "bats"], has_own=False)
    >>> [own_keywords(listed, note) for listed in (["bats", "owls"], ["owls"], ["owls", "bats", "moss"])]
    [[], None, None]
    """
    found = NOTE.search(note)
    added = set(named_in(note))
    if not found or not added:
        return None
    if added.issubset(keywords):
        own = [keyword for keyword in keywords if keyword not in added]
    elif len(keywords) == 1 and added.issubset(parts := clean_keywords(split_at_commas(keywords[0]))):
        own = clean_keywords([", ".join(part for part in parts if part not in added)])  # Still one list with commas.
    else:
        return None
    return None if own and found[1] == "Keywords" else own


def places_of(keywords: Sequence[str], items: Sequence[str], decode: Callable[[str], str] = str) -> set[int]:
    """Return where these keywords last stand among the items of a field, as the file writes those."""
    if not keywords:
        return set()
    last = {tuple(clean_keywords([decode(item)])): place for place, item in enumerate(items)}
    return {last[(keyword,)] for keyword in keywords if (keyword,) in last}
