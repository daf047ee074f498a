"""`complete`: its keywords where no paper has any, and its cost beside `solve`."""

import csv
import tempfile
from argparse import Namespace
from pathlib import Path

import numpy as np
from commands import COMMAND, run_command
from keywords import TOP, form
from labelled import SEPARATOR, Labelled, calibration_error, labelled_graphs
from measure import row, table
from papers import citations, paper_chunks

import happygraph


def _without_any_keywords(graph: Labelled) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        with (path := Path(scratch, "papers.csv")).open("w", encoding="utf-8", newline="") as file:
            rows = ([f"2-s2.0-{node}", each["title"], each["abstract"]] for node, each in enumerate(graph.rows))
            csv.writer(file).writerows([["EID", "Title", "Abstract"], *rows])
        result = happygraph.complete(path)
    is_right = []
    chances = []
    for node in np.flatnonzero(graph.truth != "").tolist():
        own = set(map(form, graph.truth[node].split(SEPARATOR)))
        is_right += [form(keyword) in own for keyword in result.predictions.get(f"2-s2.0-{node}", [])]
        chances += result.confidence.get(f"2-s2.0-{node}", [])
    papers = np.count_nonzero(graph.truth != "")
    error = calibration_error(np.array(is_right), np.array(chances))
    return [100 * sum(is_right) / (TOP * papers), 100 * float(np.mean(is_right)), len(is_right) / papers, 100 * error]


def untaught(options: Namespace) -> None:
    header = "papers", f"right of {TOP} places", "precision", "length", "calibration error"
    table("complete with every keyword hidden, in percent", *header)
    found = []
    for graph in (graph for graph in labelled_graphs(options) if graph.has_keywords):
        found.append(_without_any_keywords(graph))
        row(graph.name, *(f"{figure:.1f}" for figure in found[-1]))
    if found:
        row("mean", *(f"{figure:.1f}" for figure in np.mean(found, axis=0)))


def write_wos_plain(path: Path, papers: int) -> None:
    sources, targets, topics = citations(papers)
    starts = np.searchsorted(sources, np.arange(papers + 1))
    with path.open("w") as file:
        file.write("FN Clarivate Analytics Web of Science\nVR 1.0\n")
        for number, paper in enumerate(paper for chunk in paper_chunks(topics) for paper in chunk):
            cited = targets[starts[number] : starts[number + 1]]
            fields = {
                "PT": "J",
                "AU": "Ash, A",
                "TI": paper["title"],
                "DE": "; ".join(paper["keywords"] or ()),
                "AB": paper["abstract"],
                "CR": "\n   ".join(f"Ash A, 2020, J OWLS, DOI 10.5555/{other}" for other in cited),
                "PY": 1990 + number % 35,
                "DI": f"10.5555/{number}",
                "UT": f"WOS:{number + 1:015}",
            }
            file.write("".join(f"{tag} {text}\n" for tag, text in fields.items() if text) + "ER\n\n")
        file.write("EF\n")


def completing(options: Namespace) -> None:
    papers = options.nodes // 10
    table(f"{papers:,} generated papers in Web of Science's plain text, once", "command", "time, peak", "÷ solve")
    with tempfile.TemporaryDirectory() as scratch:
        write_wos_plain(path := Path(scratch, "savedrecs.txt"), papers)
        solved = run_command(COMMAND, "solve", path, "--new-values", "--balanced")
        completed = run_command(COMMAND, "complete", path)
    row("solve --new-values --balanced", solved, "")
    row(
        "complete",
        completed,
        f"{completed.seconds / solved.seconds:.2f}×, {completed.gigabytes / solved.gigabytes:.2f}×",
    )
