"""Real graphs whose values are known, and how some of those are hidden and predicted again."""

import csv
import gzip
import hashlib
import tempfile
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

import happygraph
from happygraph.core.compiled import Floats, Mask

RATES = 0.02, 0.1, 0.3
SEEDS = 1, 2, 3
TEXTS = "title", "abstract"
SEPARATOR = ";"
ENOUGH_LABELLED = 0.25


def open_text(path: Path) -> TextIO:
    if path.suffix == ".gz":
        return gzip.open(path, "rt", encoding="utf-8", newline="")
    return path.open(encoding="utf-8", newline="")


def is_chosen(path: Path, options: Namespace) -> bool:
    return not options.only or any(map(path.match, options.only))


def graph_folders(options: Namespace) -> Iterator[tuple[str, Path, Path]]:
    """Yield the name, links and nodes of each graph in the folders of --data."""
    for edges in (path for folder in options.data for path in sorted(folder.glob("*/edges.csv*"))):
        if is_chosen(edges.parent, options):
            yield edges.parent.name, edges, next(edges.parent.glob("nodes.csv*"))


@dataclass(frozen=True)
class Labelled:
    """Read without happygraph's readers, so that the peers owe nothing to them."""

    name: str
    edges: Path
    rows: list[dict[str, str]]

    @cached_property
    def ids(self) -> list[str]:
        return [row["id"] for row in self.rows]

    @cached_property
    def truth(self) -> Any:
        """Each node's `attribute`, or an empty text."""
        return np.array([row["attribute"] for row in self.rows], object)

    @cached_property
    def codes(self) -> Any:
        """The same as integers, with -1 for none."""
        return np.unique(np.append("", self.truth), return_inverse=True)[1][1:] - 1

    @property
    def has_lists(self) -> bool:
        return any(SEPARATOR in value for value in self.truth)

    @property
    def has_index_terms(self) -> bool:
        """Indexers give about twice as many terms as authors give keywords."""
        return self.has_lists and np.mean([value.count(SEPARATOR) + 1 for value in self.truth if value]) >= 10

    @property
    def has_keywords(self) -> bool:
        return self.has_lists and bool(self.texts) and not self.has_index_terms

    @property
    def texts(self) -> list[str]:
        return [name for name in TEXTS if name in self.rows[0]]

    @property
    def features(self) -> list[str]:
        return [name for name in ("features",) if name in self.rows[0]]

    @cached_property
    def links(self) -> Any:
        """The (links, 2) rows of their sources and targets."""
        row_of = {node: row for row, node in enumerate(self.ids)}
        with open_text(self.edges) as file:
            return np.array([(row_of[link["source"]], row_of[link["target"]]) for link in csv.DictReader(file)])

    @cached_property
    def adjacency(self) -> Any:
        """Symmetric, without weights and self links."""
        sources, targets = self.links[self.links[:, 0] != self.links[:, 1]].T
        directed = sparse.csr_matrix((np.ones(len(sources)), (sources, targets)), shape=(len(self.ids), len(self.ids)))
        return (directed + directed.T).sign()

    def split(self, seed: int, rate: float) -> Mask:
        """Mark the nodes that stay known: SHA-256 of `SEED:ID` falls in the lowest `rate` of its range."""
        digests = (hashlib.sha256(f"{seed}:{node}".encode()).digest()[:8] for node in self.ids)
        return np.array([int.from_bytes(digest, "big") < rate * 2**64 for digest in digests]) & (self.truth != "")

    def hidden(self, known: Mask) -> Mask:
        return np.asarray(~known & (self.truth != ""))

    def reached(self, known: Mask) -> Mask:
        components = connected_components(self.adjacency)[1]
        return np.isin(components, components[known])

    def write_nodes(self, known: Mask, path: Path, columns: Sequence[str]) -> None:
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, ["id", "attribute", *columns], extrasaction="ignore")
            writer.writeheader()
            writer.writerows(
                row if kept else row | {"attribute": ""} for row, kept in zip(self.rows, known, strict=True)
            )

    def solve(self, known: Mask, **options: Any) -> happygraph.Result:
        """The hidden values never reach happygraph, not even as names."""
        with tempfile.TemporaryDirectory() as scratch:
            nodes = Path(scratch, "nodes.csv")
            self.write_nodes(known, nodes, [*options.get("text", ()), *options.get("features", ())])
            return happygraph.solve(self.edges, nodes=nodes, **options)

    def outcomes(self, result: happygraph.Result) -> tuple[Mask, Floats]:
        """Return for each node whether its single value was predicted, and with what confidence."""
        predictions = result.predictions
        confidence = result.confidence
        right = np.array([predictions.get(node) for node in self.ids], object) == self.truth
        return right, np.array([confidence.get(node) or 0.0 for node in self.ids])


def labelled_graphs(options: Namespace) -> Iterator[Labelled]:
    if not options.data:
        print("\nThis needs --data.")
    csv.field_size_limit(2**30)
    for name, edges, nodes in graph_folders(options):
        with open_text(nodes) as file:
            graph = Labelled(name, edges, list(csv.DictReader(file)))
        if (graph.truth != "").mean() >= ENOUGH_LABELLED:
            yield graph


def single_valued(options: Namespace) -> Iterator[Labelled]:
    return (graph for graph in labelled_graphs(options) if not graph.has_lists)


def calibration_error(right: Mask, confidence: Floats) -> float:
    """Return the gap between confidence and accuracy, as the mean over ten bins weighed by their sizes."""
    bins = np.minimum(10 * confidence, 9).astype(int)
    return float(np.abs(np.bincount(bins, confidence - right)).sum() / len(right))
