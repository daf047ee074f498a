"""Ridge regression from nodes' vectors to their values, in closed form."""

from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ....core.compiled import Floats, Ints, kernel
from ....core.graph.labels import BLANK, Labels
from ....core.graph.scores import Table, table_of

RIDGE_SCALE = 5  # Brings a regression's output to the scale of the other features.
MOST_PROPOSED = 128  # Values that a regression tries for every node. Rarer ones are only scored if others propose them.


class Ridge(NamedTuple):
    weights: Floats  # (values, dimensions)
    proposed: Ints

    def scores(self, vectors: Floats, candidates: Ints) -> Floats:
        """Return the (nodes, candidates) scores of (nodes, dimensions) vectors."""
        return dot_at(vectors, self.weights, candidates)

    def best(self, vectors: Floats, width: int) -> Table:
        """Return each node's best values, with their scores where those are positive."""
        return best_columns(vectors @ self.weights[self.proposed].T, self.proposed, width)


def fit_ridge(
    examples: Floats, targets: "sparse.csr_array[np.float32]", gram: Floats, penalty: float, centred: bool = False
) -> Ridge:
    """`targets` is (examples, values), and `gram` is `examples.T @ examples`.

    If `centred`, a score of 0 means that a value is as likely as usual.
    """
    totals: Floats = np.asarray(targets.sum(axis=0))
    sums = np.asarray(targets.T @ examples)
    if centred:
        sums -= np.outer(totals, examples.mean(axis=0))
    factor = linalg.cho_factor(gram + penalty * np.eye(len(gram), dtype=np.float32), check_finite=False)
    weights = np.ascontiguousarray(linalg.cho_solve(factor, sums.T, check_finite=False).T, np.float32)
    commonest = np.argsort(-totals, kind="stable")[:MOST_PROPOSED]
    return Ridge(weights, commonest[totals[commonest] > 0].astype(np.int32))


def fit_on_known(examples: Floats, known: Labels, penalty: float) -> Ridge:
    """`examples` has the vectors of the known nodes."""
    return fit_ridge(examples, known.matrix()[known.present()], examples.T @ examples, penalty, centred=True)


def best_columns(scores: Floats, codes: Ints, width: int) -> Table:
    """Return the largest positive scores of each row of (nodes, len(codes)), as a table."""
    table = table_of(np.full((len(scores), width), BLANK))
    _fill_best(np.ascontiguousarray(scores, np.float32), codes, table)
    return table


@kernel
def _fill_best(scores: Floats, codes: Ints, table: Table) -> None:
    """Insert each score into its sorted row, if it beats the last."""
    for row in range(len(scores)):
        for column in range(len(codes)):
            slot = table.shape[1] - 1
            if scores[row, column] > table[row, slot]["score"]:
                while slot and table[row, slot - 1]["score"] < scores[row, column]:
                    table[row, slot] = table[row, slot - 1]
                    slot -= 1
                table[row, slot]["code"] = codes[column]
                table[row, slot]["score"] = scores[row, column]


@kernel
def dot_at(vectors: Floats, by_value: Floats, candidates: Ints) -> Floats:
    products = np.zeros(candidates.shape, np.float32)
    for row in range(len(candidates)):
        for slot in range(candidates.shape[1]):
            products[row, slot] = np.dot(vectors[row], by_value[candidates[row, slot]])
    return products
