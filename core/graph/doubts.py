"""What looks wrong in the known values."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..flags import flag
from .values import Encoded, forgotten_separator, likely_placeholder

STRAY_LISTS = 0.1  # The largest share of lists that single values overrule.


def about_odd_lists(encoded: Encoded, ids: Sequence[Any]) -> list[str]:
    """A stray list gives way to the single values around it. Many leave real doubt about what the property is."""
    if not encoded.odd_lists:
        return []
    known = np.count_nonzero(encoded.labels.present())
    found = (
        f"Most values are single, but {len(encoded.odd_lists):,} of {known:,} are lists, such as that of the node "
        f"{ids[encoded.odd_lists[0]]!r:.60}."
    )
    way_out = f"To predict lists for all nodes, add {flag('separator', ';')}."
    if len(encoded.odd_lists) > STRAY_LISTS * known:
        raise InputError(f"{found} Give those one value each. {way_out}")
    return [f"{found} Each counts as its commonest value. {way_out}"]


def doubts_about(encoded: Encoded) -> Iterator[str]:
    if placeholder := likely_placeholder(encoded):
        value, count = placeholder
        yield (
            f"{count:,} nodes have the value {value!r}, which counts as known. If it means that there is none, "
            f"add {flag('missing', value)}."
        )
    if not encoded.is_list and (found := forgotten_separator(encoded.values, encoded.labels.frequencies())):
        mark, count = found
        some = "Most" if 2 * count > len(encoded.labels.codes) else f"{count:,}"
        yield (
            f"{some} values hold {mark!r}, and each counts as one value. If they are lists, add "
            f"{flag('separator', mark)}."
        )
