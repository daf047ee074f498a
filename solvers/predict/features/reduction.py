"""Principal components of a column, found on a sample of the nodes and applied block by block."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ....core.compiled import Floats, Ints, Mask, in_parallel
from ....core.graph.scores import reciprocal
from ....core.sampling import uniform_draws

SAMPLE = 30_000
BLOCK = 8_192
POWER_STEPS = 2


def unit_rows(vectors: Floats) -> Floats:
    """Scale each row to length 1, in place. Rows of zeros stay."""
    vectors *= reciprocal(np.sqrt(np.einsum("nd,nd->n", vectors, vectors)))[:, None]
    return vectors


class Projection(NamedTuple):
    """From dense rows to centred unit vectors, the component of most variance first."""

    scale: Floats
    mean: Floats
    basis: Floats

    def vectors(self, rows_of: Callable[[Ints], Floats], present: Mask) -> Floats:
        return _projected(lambda nodes: (rows_of(nodes) * self.scale - self.mean) @ self.basis, present, self.basis)


class TermProjection(NamedTuple):
    """The same from sparse rows."""

    terms: Ints  # Those that count.
    basis: Floats
    offset: Floats

    def vectors(self, matrix: "sparse.csr_array[np.float32]") -> Floats:
        matrix = matrix[:, self.terms]
        return _projected(
            lambda nodes: matrix[nodes] @ self.basis - self.offset, np.diff(matrix.indptr) > 0, self.basis
        )


def fit_projection(
    rows_of: Callable[[Ints], Floats], present: Mask, dimensions: int, fingerprints: Ints, standardise: bool = False
) -> Projection:
    sample = rows_of(_sample(present, fingerprints))
    scale = _scale_of(sample) if standardise else np.ones(1, np.float32)
    sample *= scale
    mean = sample.sum(axis=0) / max(len(sample), 1)
    sample -= mean
    return Projection(scale, mean, _leading(sample.T @ sample, dimensions))


def fit_term_projection(matrix: "sparse.csr_array[np.float32]", dimensions: int, fingerprints: Ints) -> TermProjection:
    """Latent semantic analysis, by the randomised SVD of Halko and others (2011)."""
    present = np.diff(matrix.indptr) > 0
    nodes = _sample(present, fingerprints)
    shared = np.flatnonzero(np.bincount(matrix[nodes].indices, minlength=matrix.shape[1]) > 1)
    if not len(shared):
        return TermProjection(shared, np.zeros((0, 1), np.float32), np.zeros(1, np.float32))
    sample = matrix[nodes][:, shared]
    mean = np.asarray(sample.mean(axis=0), np.float32)

    def scatter_times(basis: Floats) -> Floats:
        return np.asarray(sample.T @ (sample @ basis) - len(nodes) * np.outer(mean, mean @ basis))

    if len(shared) <= dimensions:
        basis: Floats = np.eye(len(shared), dtype=np.float32)
    else:
        # The signs follow the nodes' ids, so that a new node or word moves the result only a little.
        signs = np.sign(uniform_draws(fingerprints[nodes, None] * dimensions + np.arange(dimensions), 0) - 0.5)
        basis = _orthonormal(sample.T @ signs.astype(np.float32))
        for _ in range(POWER_STEPS):
            basis = _orthonormal(scatter_times(basis))
    basis = basis @ _leading(basis.T @ scatter_times(basis), dimensions)
    return TermProjection(shared, basis, mean @ basis)


def _sample(present: Mask, fingerprints: Ints) -> Ints:
    nodes = np.flatnonzero(present)
    return nodes[uniform_draws(fingerprints[nodes], 0) * len(nodes) < SAMPLE]


def _scale_of(sample: Floats) -> Floats:
    """Give each dimension unit variance. Counts that are mostly zero are weighed by their rarity instead."""
    shares = (sample != 0).mean(axis=0)
    if shares.mean() < 0.25 and sample.min() >= 0:
        return np.asarray(np.log(1 / (shares + 1 / len(sample))) * reciprocal(sample.max(axis=0)), np.float32)
    return reciprocal(sample.std(axis=0, dtype=np.float64))


def _leading(scatter: Floats, count: int) -> Floats:
    """Return as columns the eigenvectors with the largest eigenvalues, leaving out those of none."""
    values, vectors = linalg.eigh(scatter, driver="evd")
    kept = max(min(count, np.count_nonzero(values > 1e-5 * values[-1])), 1)
    return np.ascontiguousarray(vectors[:, ::-1][:, :kept], np.float32)


def _orthonormal(basis: Floats) -> Floats:
    """Return an orthonormal basis of the same span. Going by the small Gram matrix is quicker than QR."""
    basis = basis @ _leading(basis.T @ basis, basis.shape[1])
    return np.asarray(basis * reciprocal(np.linalg.norm(basis, axis=0)))


def _projected(project: Callable[[Ints], Floats], present: Mask, basis: Floats) -> Floats:
    vectors = np.zeros((len(present), basis.shape[1]), np.float32)
    nodes = np.flatnonzero(present)

    def fill(start: int) -> None:
        block = nodes[start : start + BLOCK]
        vectors[block] = unit_rows(project(block))

    in_parallel(fill, range(0, len(nodes), BLOCK))
    return vectors
