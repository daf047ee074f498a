"""`optimize` on published instances: `.col` files for MHV, and weighted graphs for MHE."""

import csv
from argparse import Namespace

from labelled import graph_folders, is_chosen
from measure import row, table

import happygraph


def instances(options: Namespace) -> None:
    """A `values.tsv` beside them may give each `instance` its `published` value."""
    table("optimize for 10 s, once", "instance", "published", "ours", "bound")
    published = {}
    for path in (path for folder in options.data for path in folder.glob("values.tsv")):
        lines = csv.DictReader(path.read_text("utf-8").splitlines(), delimiter="\t")
        published |= {line["instance"]: float(line["published"]) for line in lines}
    files = (path for folder in options.data for path in sorted(folder.glob("*.col*")) if is_chosen(path, options))
    cases = [(path.name, path, {"objective": "mhv"}) for path in files]
    for name, edges, nodes in graph_folders(options):
        cases.append((name, edges, {"objective": "mhe", "nodes": nodes, "weight": "weight"}))
    outcomes = []
    for name, path, arguments in cases:
        result = happygraph.solve(path, algorithm="optimize", time_limit=10, **arguments)
        bound = "proven" if result.optimal else f"{result.upper_bound:,.0f}"
        row(name, f"{published[name]:,.0f}" if name in published else "", f"{result.value:,.0f}", bound)
        lead = result.value - published.get(name, result.value)
        outcomes.append((result.optimal, lead > 0, lead < 0))
    proven, above, below = map(sum, zip(*outcomes, strict=True)) if outcomes else (0, 0, 0)
    print(f"\nOf {len(cases)}: {proven} proven optimal, {above} above the published value, {below} below it.")
