"""Making known nodes lack the texts that the blanks lack.

Where only the known papers have abstracts, a model would learn to rely on what no blank offers.
"""

import numpy as np

from ...core.compiled import Ints, Mask
from ...core.graph.adjacency import pointers, row_of_each
from ...core.sampling import sample_of, uniform_draws
from ...core.text.texts import LINE_END_ID, TokenRows
from ..task import Task

SAMPLED_BLANKS = 20_000
CLEAR_GAP = 0.05  # Between the shares of the blanks and of the known nodes that have a text.


def texts_to_hide(task: Task) -> Mask | None:
    """Return which (nodes, text columns) to hide, or None. They are those of known nodes only."""
    is_known = task.is_given
    if task.corpus is None or not task.to_fill.any() or not is_known.any():
        return None
    has_text = task.sharded.has_text()
    blanks = has_text[task.to_fill][sample_of(task.fingerprints[task.to_fill], SAMPLED_BLANKS, task.seed)]
    of_known, of_blanks = has_text[is_known].mean(axis=0), blanks.mean(axis=0)
    kept = np.where(of_known - of_blanks > CLEAR_GAP, of_blanks / np.maximum(of_known, CLEAR_GAP), 1)
    if (kept == 1).all():
        return None
    return np.asarray(is_known[:, None] & (uniform_draws(task.fingerprints + 2**35, task.seed)[:, None] >= kept))


def without_hidden(tokens: TokenRows, nodes: Ints, hidden: Mask | None) -> TokenRows:
    """Each column is a line of its node's text."""
    if hidden is None:
        return tokens
    is_line_end = tokens.ids == LINE_END_ID
    rows = row_of_each(tokens.indptr)
    ends_before = pointers(is_line_end)
    lines = np.minimum(ends_before[:-1] - ends_before[tokens.indptr[rows]], hidden.shape[1] - 1)
    kept = is_line_end | ~hidden[nodes[rows], lines]
    return TokenRows(pointers(kept)[tokens.indptr], tokens.ids[kept])
