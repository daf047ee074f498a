"""Fitting the blend by cross-validation: known values are hidden, to learn from them and to measure on them."""

import numpy as np

from ...core.compiled import Floats, Ints, Mask, in_parallel
from ...core.graph.dataset import uniform_draws
from ...core.graph.labels import BLANK
from ...core.progress import progress
from ..task import Trial
from .blend import Blend, best_first, fit_blend
from .candidates import Candidates, Evidence
from .regression import Examples
from .scopes import Context

REFITS = 5
REFIT_BELOW = 1_000  # With more examples, testing on those that fitted the blend flatters it too little to matter.
PARALLEL_BELOW = 200_000  # Arcs. Larger graphs keep the cores busy within one fold.


def fit_model(context: Context) -> tuple[Blend, Trial]:
    """Hold out each fold of known values in turn, fit the blend on all of them, and say how it did."""
    task = context.task
    effort = context.effort
    present = task.known.present()
    known_nodes = np.flatnonzero(present)
    fold_of = (uniform_draws(task.fingerprints[known_nodes], task.seed) * effort.folds).astype(int)

    def hold_out(fold: int) -> tuple[Ints, Candidates]:
        progress("Learning from held-out values", fold, effort.folds_run)
        hidden: Mask = np.zeros_like(present)
        hidden[known_nodes[fold_of == fold]] = True
        if np.array_equal(hidden, present):
            hidden[:] = False
        evidence = Evidence(context, task.known.without(hidden))
        nodes = np.flatnonzero(hidden & evidence.predictable)
        return nodes, evidence.candidates(nodes)

    folds = np.unique(fold_of)[: effort.folds_run].tolist()
    parts = in_parallel(hold_out, folds) if len(task.graph.indices) < PARALLEL_BELOW else [*map(hold_out, folds)]
    nodes = np.concatenate([nodes for nodes, _ in parts])
    held_out = Candidates(
        np.concatenate([candidates.codes for _, candidates in parts]),
        np.concatenate([candidates.features for _, candidates in parts], axis=1),
        parts[0][1].declared,
    )
    del parts
    examples = Examples(held_out.features, held_out.codes != BLANK, task.known.holds(nodes, held_out.codes))
    blend = fit_blend(examples, held_out.declared, task.is_list)
    chances = _out_of_fold(blend, held_out, examples, task.is_list)
    ranked, confidence = best_first(held_out.codes, chances, task.width)
    return blend, Trial(nodes, ranked, confidence, task.known.holds(nodes, ranked))


def _out_of_fold(blend: Blend, held_out: Candidates, examples: Examples, is_list: bool) -> Floats:
    """Return the (examples, candidates) chances, each under a blend that was fitted without it."""
    chances = blend.chances(held_out)
    if len(chances) < REFIT_BELOW:
        for part in range(REFITS):
            tested = np.arange(len(chances)) % REFITS == part
            refitted = fit_blend(examples.take(~tested), held_out.declared, is_list, blend)
            chances[tested] = refitted.chances(held_out)[tested]
    return chances
