"""Whether two candidates of one node say the same, by their stems or by the vocabulary's hierarchy.

`ids` is (candidates,) and `stems` (candidates, stems). `one` and `other` are places in those.
"""

from ....core.compiled import Ints, inlined, kernel
from ....core.graph.labels import Labels
from ....core.text.hashing import Hashes
from ...text.columns import NO_STEM


@kernel
def is_narrower(ids: Ints, stems: Hashes, broader: Labels, one: int, other: int) -> bool:
    """As "servo pattern" is than "servo"."""
    shared, others = _count_shared(stems[other], stems[one])
    _, own = _count_shared(stems[one], stems[other])
    if _is_below(broader, ids[other], ids[one]):  # The hierarchy overrules the words, and in a circle neither wins.
        return False
    return 0 < shared == others < own or _is_below(broader, ids[one], ids[other])


@kernel
def overlap(ids: Ints, stems: Hashes, broader: Labels, one: int, other: int) -> bool:
    """One is a part of the other or lies below it, or they share half of all their stems."""
    others_shared, others = _count_shared(stems[other], stems[one])
    shared, own = _count_shared(stems[one], stems[other])
    if shared and (shared == own or others_shared == others or 3 * shared >= own + others):
        return True
    return _is_below(broader, ids[one], ids[other]) or _is_below(broader, ids[other], ids[one])


@inlined
def _count_shared(own: Hashes, others: Hashes) -> tuple[int, int]:
    """Return how many of these stems are among the others, and how many there are."""
    shared = count = 0
    while count < len(own) and own[count] != NO_STEM:
        is_shared = False
        for other in others:
            is_shared |= other == own[count]
        shared += is_shared
        count += 1
    return shared, count


@inlined
def _is_below(broader: Labels, one: int, other: int) -> bool:
    is_below = False
    if 0 <= one < broader.value_count:
        for code in broader.codes[broader.indptr[one] : broader.indptr[one + 1]]:
            is_below |= code == other
    return is_below
