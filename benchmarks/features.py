"""`predict` with features: on real graphs, and on a large graph with embeddings."""

import pickle
import statistics
import tempfile
from argparse import Namespace
from functools import partial
from pathlib import Path

import numpy as np
from commands import peer_command, run_command
from graphs import generate
from labelled import RATES, SEEDS, Labelled, calibration_error, single_valued
from leads import Leads, Split
from measure import isolated, row, table, timed

from happygraph.core.columns import FEATURES, VALUES, Column, NodeColumns
from happygraph.core.compiled import CORES, Mask, in_parallel
from happygraph.core.graph.building import build_dataset
from happygraph.core.graph.raw import RawGraph
from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.run import solve_dataset

DIMENSIONS = 384


def features(options: Namespace) -> None:
    python = peer_command("python")
    leads = Leads("Percent right of all hidden nodes")
    seconds = []
    for graph in single_valued(options):
        if not graph.texts and not graph.features:
            continue
        splits = [graph.split(seed, rate) for rate in RATES for seed in SEEDS]
        peers = in_parallel(partial(_peers, python, graph), [splits[part::CORES] for part in range(CORES)])
        found = []
        for place, known in enumerate(splits):
            hidden = graph.hidden(known)
            result = graph.solve(known, text=graph.texts, features=graph.features)
            right, confidence = (each[hidden] for each in graph.outcomes(result))
            theirs = peers[place % CORES][place // CORES]
            shares = {name: (codes == graph.codes)[hidden].mean() for name, codes in theirs.items()}
            found.append(Split(right.mean(), calibration_error(right, confidence), shares))
            seconds.append(result.seconds["solve"])
        leads.add(graph.name, [found[start : start + len(SEEDS)] for start in range(0, len(found), len(SEEDS))])
    leads.summarise()
    if seconds:
        print(f"Median seconds to solve: {statistics.median(seconds):.1f}")


def _peers(python: Path | None, graph: Labelled, splits: list[Mask]) -> list[dict[str, list[int]]]:
    """Return each peer's codes for each split."""
    if python is None:
        return [{} for _ in splits]
    rows = [{name: paper[name] for name in (*graph.texts, *graph.features)} for paper in graph.rows]
    ends = [each.tolist() for each in graph.adjacency.nonzero()]
    shown = [np.where(known, graph.codes, -1).tolist() for known in splits]
    with tempfile.TemporaryDirectory() as scratch:
        source, target = Path(scratch, "in.pickle"), Path(scratch, "out.pickle")
        source.write_bytes(pickle.dumps((rows, graph.texts, ends, shown)))
        run_command(python, Path(__file__).with_name("networks.py"), source, target, env={"OMP_NUM_THREADS": "1"})
        return list(pickle.loads(target.read_bytes()))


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
    return seconds + solving, float(np.mean([value == truth[node] for node, value in run.figures.predictions.items()]))


def embeddings(options: Namespace) -> None:
    table(f"predict with {DIMENSIONS} numbers a node, once", "nodes", "time, peak", "right")
    isolated(_with_embeddings, 2_000)  # Compiles.
    found = isolated(_with_embeddings, options.nodes)
    row(f"{options.nodes:,}", found, f"{found.quality:.1%}")
