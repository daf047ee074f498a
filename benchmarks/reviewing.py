"""What the decisions of a simulated reviewer teach about the other papers."""

import csv
import tempfile
from argparse import Namespace
from pathlib import Path

import numpy as np
from keywords import form
from labelled import SEPARATOR, Labelled, calibration_error, labelled_graphs
from measure import row, table

import happygraph

SAMPLE = 600
REVIEWED = 100
SEEDS = range(1, 11)


def _write_sample(graph: Labelled, seed: int, rate: float, folder: Path) -> dict[str, set[str]]:
    """Write a random sample of the papers that have keywords, and return the hidden ones in a random order."""
    dice = np.random.default_rng(seed)
    chosen = dice.permutation(np.flatnonzero(graph.truth != ""))[:SAMPLE]
    known = round(rate * len(chosen))
    with (folder / "papers.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "attribute", *graph.texts])
        for place, node in enumerate(chosen):
            texts = (graph.rows[node][name] for name in graph.texts)
            writer.writerow([graph.ids[node], graph.truth[node] * (place < known), *texts])
    links = np.argwhere(np.triu(graph.adjacency[chosen][:, chosen].toarray()))
    with (folder / "links.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [["source", "target"], *([graph.ids[end] for end in chosen[link]] for link in links)]
        )
    return {graph.ids[node]: set(map(form, graph.truth[node].split(SEPARATOR))) for node in chosen[known:]}


def _quality(result: happygraph.Result, hidden: dict[str, set[str]]) -> list[float]:
    is_right = [form(value) in own for node, own in hidden.items() for value in result.predictions.get(node, [])]
    chances = [chance for node in hidden for chance in result.confidence.get(node, [])]
    f1 = 2 * sum(is_right) / (len(is_right) + sum(map(len, hidden.values())))
    return [100 * float(np.mean(is_right)), 100 * f1, 100 * calibration_error(np.array(is_right), np.array(chances))]


def _before_and_after(graph: Labelled, seed: int, rate: float, balanced: bool) -> list[list[float]]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        hidden = _write_sample(graph, seed, rate, folder)

        def solve(decisions: Path | None) -> happygraph.Result:
            return happygraph.solve(
                folder / "links.csv",
                nodes=folder / "papers.csv",
                separator=SEPARATOR,
                text=graph.texts,
                new_values=True,
                balanced=balanced,
                decisions=decisions,
            )

        before = solve(None)
        reviewed = {node: hidden.pop(node) for node in list(hidden)[:REVIEWED]}
        with (path := folder / "decisions.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["id", "value", "decision"])
            for node, own in reviewed.items():
                offered = before.predictions.get(node, [])
                writer.writerows([node, value, "accept" if form(value) in own else "reject"] for value in offered)
        return [_quality(before, hidden), _quality(solve(path), hidden)]


def decisions(options: Namespace) -> None:
    header = "papers", "known", "balanced", "precision", "samples that rose", "F1", "calibration error"
    table(f"The other blanks of {SAMPLE} papers, before and after {REVIEWED} are reviewed, in percent", *header)
    for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
        for rate, balanced in (0.3, True), (0.3, False), (0.05, True):
            found = np.array([_before_and_after(graph, seed, rate, balanced) for seed in SEEDS])
            precision, f1, error = (f"{before:.1f} to {after:.1f}" for before, after in found.mean(axis=0).T)
            rose = f"{(found[:, 1, 0] > found[:, 0, 0]).sum()} of {len(found)}"
            row(graph.name, f"{rate:.0%}", "yes" if balanced else "no", precision, rose, f1, error)
