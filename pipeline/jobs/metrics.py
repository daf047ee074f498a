"""The jobs' latest runs in Prometheus's text format."""

from collections.abc import Collection, Iterator
from typing import Any

from ... import cypher
from ...connector.database import Database
from ...connector.records import list_jobs, list_runs

METRICS = {
    "last_success_timestamp_seconds": "When the job last succeeded, or 0 if it never has.",
    "last_refit_timestamp_seconds": "When the job's model was fitted.",
    "last_run_failed": "Whether the latest run that has ended did not succeed.",
    "running": "Whether a run holds the job now.",
    "duration_seconds": "How long the latest successful run of each kind took.",
    "nodes": "The nodes of the latest successful run of each kind. A quick sync counts those that it took.",
    "expected_accuracy": "The share of that run's predicted values that should be right.",
}
NODE_COUNTS = "known", "predicted", "unreached", "written", "cleared", "skipped"

Sample = tuple[str, dict[str, str], float]


def metrics(database: Database, names: Collection[str]) -> str:
    """Prometheus adds a label `job` of its own, so ours is `name`."""
    samples = [
        (metric, {"name": job["name"], **labels}, value)
        for job in list_jobs(database)
        if job["name"] in names
        for metric, labels, value in _samples(job, list_runs(database, job["name"], cypher.ALL_ROWS))
    ]
    lines = []
    for metric, meaning in METRICS.items():
        lines += [f"# HELP happygraph_{metric} {meaning}", f"# TYPE happygraph_{metric} gauge"]
        lines += [
            f"happygraph_{name}{{{_labels(labels)}}} {value:.13g}" for name, labels, value in samples if name == metric
        ]
    return "\n".join(lines)


def _samples(job: dict[str, Any], runs: list[dict[str, Any]]) -> Iterator[Sample]:
    """`runs` has the latest first."""
    yield "last_success_timestamp_seconds", {}, _seconds(job.get("last_success"))
    if "model" in job:
        yield "last_refit_timestamp_seconds", {}, _seconds(job.get("refitted"))
    ended = runs[1:] if job["held"] and runs and runs[0].get("outcome") == "running" else runs
    yield "last_run_failed", {}, bool(ended) and ended[0].get("outcome") != "succeeded"
    yield "running", {}, job["held"]
    latest = {run.get("kind", "whole"): run for run in reversed(runs) if run.get("outcome") == "succeeded"}
    for kind, run in latest.items():
        yield "duration_seconds", {"kind": kind}, round(_seconds(run.get("finished")) - _seconds(run.get("started")), 3)
        yield from (("nodes", {"kind": kind, "state": name}, run[name]) for name in NODE_COUNTS if name in run)
        if "expected_accuracy" in run:
            yield "expected_accuracy", {"kind": kind}, round(run["expected_accuracy"], 4)


def _seconds(moment: Any) -> float:
    return float(moment.to_native().timestamp()) if hasattr(moment, "to_native") else 0


def _labels(labels: dict[str, str]) -> str:
    def quoted(text: str) -> str:
        printable = "".join(letter if letter.isprintable() else "\ufffd" for letter in text)
        return printable.replace("\\", "\\\\").replace('"', '\\"')

    return ",".join(f'{name}="{quoted(text)}"' for name, text in labels.items())
