"""What the other nodes that share a word or a tag are guessed to be. Rare terms, which no component keeps, count."""

import numpy as np
from scipy import sparse

from ....core.compiled import Floats, Ints
from .ridge import MOST_PROPOSED

MOST_WEIGHTS = 2**24  # Terms × taught values.
PENALTY = 1.5


class Terms:
    """The commonest terms that two or more nodes share."""

    def __init__(self, matrix: "sparse.csr_array[np.float32]", value_count: int) -> None:
        holders = np.bincount(matrix.indices, minlength=matrix.shape[1])
        commonest = np.argsort(-holders, kind="stable")[: MOST_WEIGHTS // min(value_count, MOST_PROPOSED)]
        self.matrix = matrix[:, np.sort(commonest[holders[commonest] > 1])]  # (nodes, terms)
        squares = self.matrix * self.matrix
        self.weights = np.asarray(1 / (squares.sum(axis=0) + PENALTY), np.float32)  # (terms,)
        self.own_share = squares @ self.weights  # (nodes,): how much of a node's score would come from itself.
        self.totals: Floats = self.matrix.sum(axis=0)
        self.by_term = self.matrix.T.tocsr()


class TermVotes:
    """A ridge regression on each term alone, with the node itself left out. `targets` is (nodes, taught values)."""

    def __init__(self, terms: Terms, targets: "sparse.csr_array[np.float32]") -> None:
        self.terms = terms
        self.targets = targets
        self.mean = np.asarray(targets.mean(axis=0), np.float32)
        self.votes = ((terms.by_term @ targets).toarray() - np.outer(terms.totals, self.mean)) * terms.weights[:, None]

    def scores(self, nodes: Ints) -> Floats:
        """Return (len(nodes), taught values) scores."""
        own = self.terms.own_share[nodes, None] * (self.targets[nodes].toarray() - self.mean)
        return np.asarray(self.terms.matrix[nodes] @ self.votes - own, np.float32)
