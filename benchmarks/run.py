"""Measure happygraph beside its peers, and print Markdown tables. docs/benchmarks.md has the method."""

import argparse
import os
import platform
from pathlib import Path

import accuracy
import block_models
import completing
import database
import exports
import features
import hosts
import instances
import keywords
import large
import lists
import loading
import optimization
import patches
import prediction
import psutil
import quick
import review_page
import reviewing
import startup
import streaming
import text_speed
import vocabulary

BENCHMARKS = {
    "keywords": keywords.keywords,
    "citations": keywords.citations,
    "lists": lists.lists,
    "mesh": lists.mesh,
    "untaught": completing.untaught,
    "complete": completing.completing,
    "decisions": reviewing.decisions,
    "review": review_page.review_page,
    "vocabulary": vocabulary.vocabulary,
    "accuracy": accuracy.accuracy,
    "features": features.features,
    "algorithms": accuracy.algorithms,
    "patches": patches.patches,
    "drift": patches.drift,
    "papers": text_speed.papers,
    "abstracts": large.abstracts,
    "stream": streaming.stream,
    "stream-sample": streaming.stream_sample,
    "cluster": streaming.cluster,
    "hosts": hosts.hosts,
    "load-more": loading.load_more,
    "exports": exports.exports,
    "peers": prediction.peers,
    "scale": prediction.scale,
    "shapes": prediction.shapes,
    "embeddings": features.embeddings,
    "startup": startup.startup,
    "gds": database.gds,
    "quick-papers": quick.quick_papers,
    "quick-gds": quick.quick_gds,
    "quick-accuracy": quick.quick_accuracy,
    "suggest": quick.suggest,
    "load": database.load,
    "pull": database.pulling,
    "instances": instances.instances,
    "proofs": optimization.proofs,
    "gco": optimization.gco,
    "thresholds": optimization.thresholds,
    "block-models": block_models.block_models,
    "time-limit": prediction.time_limit,
    "flow": optimization.flow,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", metavar="NAME", choices=BENCHMARKS, help=f"of {', '.join(BENCHMARKS)}")
    parser.add_argument("--nodes", type=int, default=1_000_000, help="the size of the large generated graph")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    parser.add_argument(
        "--data", type=Path, action="append", default=[], help="a folder of NAME/edges.csv and NAME/nodes.csv"
    )
    parser.add_argument(
        "--only",
        nargs="+",
        default=[],
        metavar="PATTERN",
        help="which of its graphs, such as cora 'mwc*'",
    )
    parser.add_argument("--release", metavar="COMMAND", help="the happygraph command of another release, to compare")
    options = parser.parse_args()
    for folder in options.data:
        if not any(folder.glob("*/edges.csv*")) and not any(folder.glob("*.col*")):
            parser.error(f"{folder} has no NAME/edges.csv and no .col file")
    memory = psutil.virtual_memory().total / 2**30
    print(f"{os.cpu_count()} cores, {memory:.0f} GiB, {platform.machine()}, Python {platform.python_version()}")
    for name in options.names:
        BENCHMARKS[name](options)


if __name__ == "__main__":
    main()
