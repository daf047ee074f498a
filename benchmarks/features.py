"""`predict` with features: on real graphs, and on a large graph with embeddings."""

import gzip
import statistics
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np
from graphs import generate, stays_known
from measure import isolated, row, table, timed

from happygraph.core.columns import FEATURES, VALUES, Column, NodeColumns
from happygraph.core.graph.dataset import RawGraph, build_dataset
from happygraph.pipeline.options import FileOptions, Options
from happygraph.pipeline.solve.files import read_dataset
from happygraph.pipeline.solve.run import solve_dataset

RATES = 0.02, 0.1, 0.3
SEEDS = 1, 2, 3
DIMENSIONS = 384


def _options_for(nodes: Path) -> Options:
    with gzip.open(nodes, "rt", encoding="utf-8") if nodes.suffix == ".gz" else nodes.open(encoding="utf-8") as file:
        header = file.readline().strip().split(",")
    return Options(
        text=[name for name in ("title", "abstract") if name in header],
        features=[name for name in ("features",) if name in header],
    )


def features(options: Namespace) -> None:
    table(
        "Percent right of all hidden nodes (seconds to solve), mean of three splits",
        "graph",
        *map("{:.0%} known".format, RATES),
    )
    seconds = []
    for nodes in (path for folder in options.data for path in sorted(folder.glob("*/nodes.csv*"))):
        chosen = _options_for(nodes)
        if not (chosen.text or chosen.features) or (options.only and not any(map(nodes.parent.match, options.only))):
            continue
        edges = next(nodes.parent.glob("edges.csv*"))
        dataset, _ = read_dataset([edges], FileOptions(nodes=str(nodes)), chosen)
        truth = dataset.known.colours()
        cells = []
        for rate in RATES:
            shares = []
            for seed in SEEDS:
                hidden = ~stays_known(dataset.ids, seed, rate) & dataset.known.present()
                run = solve_dataset(replace(dataset, known=dataset.known.without(hidden)), chosen)
                shares.append((run.by_node.ranked[hidden, 0] == truth[hidden]).mean())
                seconds.append(run.result.seconds["solve"])
            cells.append(f"{100 * np.mean(shares):.1f} ({statistics.median(seconds[-3:]):.1f})")
        row(nodes.parent.name, *cells)
    print(f"\nMean seconds: {np.mean(seconds):.1f}" if seconds else "\nThis needs --data.")


def _with_embeddings(nodes: int) -> tuple[float, float]:
    """The embeddings arrive in chunks, as from a pull. Making them is not timed, but they count towards memory."""
    sources, targets, truth, known = generate(nodes, 50)
    random = np.random.default_rng(0)
    centres = 0.15 * random.standard_normal((50, DIMENSIONS), np.float32)
    chunks = []
    seconds = 0.0
    for start in range(0, nodes, FEATURES.chunk_size):
        part = slice(start, start + FEATURES.chunk_size)
        vectors = centres[truth[part]] + random.standard_normal((len(truth[part]), DIMENSIONS), np.float32)
        values = [None if code < 0 else code for code in known[part].tolist()]
        cells = {Column(VALUES, "attribute"): values, Column(FEATURES, "embedding"): list(vectors)}
        packing, chunk = timed(lambda: NodeColumns.pack_chunk(cells))  # noqa: B023
        seconds += packing
        chunks.append(chunk)
    raw = RawGraph(range(nodes), NodeColumns.concatenate(chunks), sources, targets)
    solving, run = timed(lambda: solve_dataset(build_dataset(raw), Options(features="embedding")))
    return seconds + solving, float(np.mean([value == truth[node] for node, value in run.result.predictions.items()]))


def embeddings(options: Namespace) -> None:
    table(f"predict with {DIMENSIONS} numbers a node, once", "nodes", "time, peak", "right")
    isolated(_with_embeddings, 2_000)  # Compiles.
    found = isolated(_with_embeddings, options.nodes)
    row(f"{options.nodes:,}", found, f"{found.quality:.1%}")
