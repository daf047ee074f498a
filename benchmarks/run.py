"""Measure happygraph beside its peers, and print Markdown tables. docs/benchmarks.md has the method."""

import argparse
import os
import platform
from pathlib import Path

import database
import exports
import features
import keywords
import large
import optimization
import prediction
import psutil
import startup

BENCHMARKS = {
    "peers": prediction.peers,
    "scale": prediction.scale,
    "shapes": prediction.shapes,
    "accuracy": prediction.accuracy,
    "features": features.features,
    "embeddings": features.embeddings,
    "time-limit": prediction.time_limit,
    "proofs": optimization.proofs,
    "thresholds": optimization.thresholds,
    "gco": optimization.gco,
    "flow": optimization.flow,
    "startup": startup.startup,
    "exports": exports.exports,
    "neo4j": database.neo4j,
    "gds": database.gds,
    "load": database.load,
    "papers": keywords.papers,
    "annif": keywords.annif,
    "abstracts": large.abstracts,
    "cluster": large.cluster,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}; default all")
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
        help="which of its graphs, such as cora 'mwc*', or which peers",
    )
    parser.add_argument("--release", metavar="COMMAND", help="the happygraph command of another release, to compare")
    parser.add_argument("--annif", metavar="COMMAND", help="the annif command, installed with its omikuji extra")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark named {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
    memory = psutil.virtual_memory().total / 2**30
    print(f"{os.cpu_count()} cores, {memory:.0f} GiB, {platform.machine()}, Python {platform.python_version()}")
    for name in options.names or BENCHMARKS:
        BENCHMARKS[name](options)


if __name__ == "__main__":
    main()
