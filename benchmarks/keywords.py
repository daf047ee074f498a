"""Authors' keywords from links, titles and abstracts, beside Annif."""

import re
import tempfile
from argparse import Namespace
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from annif_peer import blend, run_annif
from commands import COMMAND, peer_command, run_command
from labelled import SEPARATOR, Labelled, calibration_error, labelled_graphs
from measure import median_of, row, table

from happygraph.core.compiled import Mask

TOP = 5
RATES = 0.1, 0.5
OMIKUJI_SHARES = 0, 0.2, 0.35, 0.5, 0.65, 0.8, 1  # Annif gets the best of these, judged by the hidden keywords.


def form(keyword: str) -> str:
    """Scoring ignores case, punctuation and regular plurals. It is simpler on purpose than our own joining."""
    words = (word[:-3] + "y" if word.endswith("ies") else word for word in re.findall(r"[^\W_]+", keyword.lower()))
    return " ".join(word[:-1] if re.search(r"\w\w[^sui]s$", word) else word for word in words)


def _hits(graph: Labelled, hidden: Mask, ranked: Mapping[int, Sequence[str]]) -> Mask:
    """Return (hidden nodes, TOP). An empty place is wrong, and so is a second form of one keyword."""
    hits = np.zeros((len(hidden), TOP), bool)
    for node in np.flatnonzero(hidden).tolist():
        missing = set(map(form, graph.truth[node].split(SEPARATOR)))
        for place, keyword in enumerate(map(form, ranked.get(node, [])[:TOP])):
            hits[node, place] = keyword in missing
            missing.discard(keyword)
    return hits[hidden]


def _ours(graph: Labelled, known: Mask, new_values: bool) -> tuple[float, float]:
    """Return the precision and the calibration error."""
    result = graph.solve(known, separator=SEPARATOR, text=graph.texts, top=TOP, new_values=new_values)
    hidden = graph.hidden(known)
    predictions = result.predictions
    confidence = result.confidence
    hits = _hits(graph, hidden, {node: predictions.get(name, []) for node, name in enumerate(graph.ids)})
    chances = np.array([[*confidence.get(name, []), *[0] * TOP][:TOP] for name in graph.ids])[hidden]
    return hits.mean(), calibration_error(hits[chances > 0], chances[chances > 0])


def _our_seconds(graph: Labelled, known: Mask, folder: Path, repeats: int) -> float:
    graph.write_nodes(known, folder / "nodes.csv", graph.texts)
    flags = ["--nodes", folder / "nodes.csv", "--separator", SEPARATOR, "--output", folder / "out.csv"]
    flags += [word for name in graph.texts for word in ("--text", name)]
    return median_of([run_command(COMMAND, "solve", graph.edges, *flags) for _ in range(repeats)]).seconds


def keywords(options: Namespace) -> None:
    annif = peer_command("annif")
    header = "papers", "known", "Annif", "ours", "with new values", "calibration errors"
    table(f"Precision at {TOP}, in percent", *header, "seconds: ours; Annif's Omikuji + MLLM, once")
    found = []
    for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
        for rate in RATES:
            known = graph.split(1, rate)
            (plain, error), (with_new, new_error) = (_ours(graph, known, new_values) for new_values in (False, True))
            with tempfile.TemporaryDirectory() as scratch:
                ours = _our_seconds(graph, known, Path(scratch), options.repeats)
                runs = run_annif(annif, graph, known, form, Path(scratch)) if annif else {}
            blends = (blend(runs, share) for share in OMIKUJI_SHARES if runs)
            best = max((_hits(graph, graph.hidden(known), ranked).mean() for ranked in blends), default=np.nan)
            found.append([best, plain, with_new, error, new_error])
            theirs = [run.seconds for run in runs.values()]
            seconds = f"{ours:.1f}; {' + '.join(map('{:.0f}'.format, theirs))} ({sum(theirs) / ours:.1f}×)"
            row(graph.name, f"{rate:.0%}", *_percents(found[-1]), seconds if runs else f"{ours:.1f}")
    if found:
        row("mean", "", *_percents(np.mean(found, axis=0)), "")


def citations(options: Namespace) -> None:
    table(
        f"Precision at {TOP} with new values",
        "papers",
        "known",
        "abstracts",
        "without links",
        "titles",
        "without links",
    )
    found = []
    with tempfile.TemporaryDirectory() as scratch:
        no_links = Path(scratch, "edges.csv")
        no_links.write_text("source,target\n")
        for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
            titles = [{name: cell for name, cell in paper.items() if name != "abstract"} for paper in graph.rows]
            variants = [
                replace(graph, rows=rows, edges=edges)
                for rows in (graph.rows, titles)
                for edges in (graph.edges, no_links)
            ]
            for rate in RATES:
                found.append([_ours(variant, graph.split(1, rate), new_values=True)[0] for variant in variants])
                row(graph.name, f"{rate:.0%}", *(f"{100 * share:.1f}" for share in found[-1]))
    if found:
        row("mean", "", *(f"{100 * share:.1f}" for share in np.mean(found, axis=0)))


def _percents(shares: Sequence[float]) -> list[str]:
    *precisions, error, new_error = (f"{100 * share:.1f}" for share in shares)
    return [*precisions, f"{error}, {new_error}"]
