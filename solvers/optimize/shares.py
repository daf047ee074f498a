"""How a net may split its weight among its members, and the nearest such split to any numbers.

A net that needs all its members pays out exactly its weight. One that can spare some must be paid in full whichever
it spares: by the share of its first member, which it never spares, and the smallest shares of enough others.
"""

import numpy as np

from ...core.compiled import Floats, inlined


@inlined
def simplex_threshold(numbers: Floats, count: int) -> float:
    """Return the t for which max(numbers − t, 0) sums to 1 (Michelot, 1986)."""
    threshold = -np.inf
    above = count + 1
    while True:
        total = 0.0
        now_above = 0
        for slot in range(count):
            is_above = numbers[slot] > threshold
            total = total + numbers[slot] * is_above
            now_above = now_above + is_above
        if now_above >= above:
            return threshold
        threshold = (total - 1) / now_above
        above = now_above


@inlined
def project(numbers: Floats, size: int, spare: int, ordered: Floats) -> None:
    """Replace the first `size` numbers by the nearest shares that pay in full. `ordered` is scratch space."""
    if not spare:
        threshold = simplex_threshold(numbers, size)
        for slot in range(size):
            numbers[slot] = max(numbers[slot] - threshold, 0)
        return
    needed = size - 1 - spare
    rise, level = max(1 - numbers[0], 0.0), 0.0
    room = 0.0
    for slot in range(1, size):
        room += min(max(-numbers[slot], 0), rise)
    if room < needed * rise:  # Otherwise the first member pays alone, as it mostly does.
        _sort_others(numbers, size, ordered)
        rise, level = _rise_and_level(numbers[0], ordered, size - 1, needed)
    numbers[0] = max(numbers[0] + rise, 0)
    for slot in range(1, size):
        numbers[slot] = max(min(max(numbers[slot], level), numbers[slot] + rise), 0)


@inlined
def least_payment(shares: Floats, size: int, spare: int, ordered: Floats) -> float:
    """Return what the net pays if it spares the members with the largest shares, or 1 if that is plainly as much."""
    total = 0.0
    if not spare:
        for slot in range(size):
            total += shares[slot]
        return total
    if shares[0] >= 1:
        return 1.0
    _sort_others(shares, size, ordered)
    for slot in range(size - 1 - spare):
        total += ordered[slot]
    return float(total + shares[0])


@inlined
def _sort_others(numbers: Floats, size: int, ordered: Floats) -> None:
    for count in range(size - 1):
        slot = count
        while slot and ordered[slot - 1] > numbers[count + 1]:
            ordered[slot] = ordered[slot - 1]
            slot -= 1
        ordered[slot] = numbers[count + 1]


@inlined
def _rise_and_level(first: float, ordered: Floats, count: int, needed: int) -> tuple[float, float]:
    """Raise the first number and the `needed` lowest others until they pay 1. Return by how much, and to what level.

    Those below `low` rise with the first. Those from `low` to `high` have met at one level, and share the rest of
    the rise. Each turn takes in one more, unless the payment is reached before.
    """
    low, high = needed - 1, needed
    pooled = ordered[low]
    while True:
        slope = (needed - low) / (high - low)
        base = pooled / (high - low)
        from_below = (base - ordered[low - 1]) / (1 - slope) if low and slope < 1 else np.inf
        from_above = (ordered[high] - base) / slope if high < count else np.inf
        limit = min(from_below, from_above)
        # The payment is convex in the rise, so Newton's method comes down on it in a few steps.
        rise = min(limit, 1 - first)
        for _ in range(count + 2):
            paid = max(first + rise, 0) + (needed - low) * max(base + slope * rise, 0)
            growth = (first + rise > 0) + (needed - low) * slope * (base + slope * rise > 0)
            for slot in range(low):
                paid += max(ordered[slot] + rise, 0)
                growth += ordered[slot] + rise > 0
            if paid < 1 + 1e-9 or rise <= 0:
                break
            rise = max(rise - (paid - 1) / growth, 0.0)
        if rise < limit:
            return rise, base + slope * rise
        if from_below <= from_above:
            low -= 1
            pooled += ordered[low]
        else:
            pooled += ordered[high]
            high += 1
