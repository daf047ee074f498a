"""What a test on patches says about the real blanks, and when it says too little."""

import numpy as np

from ....core.compiled import Floats, Ints
from ....core.graph.sharded import ShardedGraph
from ...task import Trial

ENOUGH_PATCHES = 30
IN_PATCHES = "The known nodes lie together in patches"
SPREAD_THEM = "Give values to some blanks that are chosen at random."


def expected_of_blanks(graph: ShardedGraph, tested: Ints, surplus: Floats, blanks: Ints, confidence: float) -> float:
    """`surplus` is each tested node's share of right values less its confidence. `confidence` is the blanks' mean.

    A few patches give a noisy share, so the calibrated confidences say more. But patches form around well-linked
    nodes, and the blanks have fewer links.
    """
    degrees = np.log1p(graph.degrees())
    gap = degrees[blanks].mean() - degrees[tested].mean()
    return float(confidence + _slope(degrees[tested], surplus) * gap)


def doubt_about(trial: Trial) -> str | None:
    if not trial.is_like_blanks:
        return (
            f"{IN_PATCHES}, and the blanks lie further from them than any node that could be tested. The expected "
            f"accuracy may be far off. {SPREAD_THEM}"
        )
    if trial.patches is not None and (patches := _effective_count(trial.patches)) < ENOUGH_PATCHES:
        return f"{IN_PATCHES}. With only about {patches} to test on, the expected accuracy is rough. {SPREAD_THEM}"
    return None


def _slope(x: Floats, y: Floats) -> float:
    """Return the slope of least squares, pulled towards none where x hardly varies."""
    centred = x - x.mean()
    return float(centred @ y / (centred @ centred + 1))


def _effective_count(groups: Ints) -> int:
    """Return the number of equal groups that would tell as much (Kish, 1965)."""
    return round(len(groups) ** 2 / float((np.bincount(groups) ** 2).sum()))
