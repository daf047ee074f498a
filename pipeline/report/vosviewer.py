"""The keywords' co-occurrence as VOSviewer's JSON. It lays the map out and finds the clusters when it opens it."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from ...formats.output import whole_file
from ..solve.node_results import NodeResults
from .cooccurrence import Occurrences

MOST_ITEMS = 1_000  # As VOSviewer itself offers.


def write_map(path: Path, by_node: NodeResults) -> None:
    found = Occurrences(by_node, MOST_ITEMS)
    years = found.mean_years()
    items = []
    for place, label in enumerate(found.labels):
        known, predicted = int(found.known[place]), int(found.predicted[place])
        scores: dict[str, Any] = {"Share predicted": round(predicted / (known + predicted), 3)}
        if np.isfinite(years[place]):
            scores = {"Avg. pub. year": round(float(years[place]), 2), **scores}
        weights = {"Occurrences": known + predicted, "Known": known, "Predicted": predicted}
        items.append({"id": place + 1, "label": label, "weights": weights, "scores": scores})
    links = [
        {"source_id": one + 1, "target_id": other + 1, "strength": int(found.together[one, other])}
        for one, other in np.argwhere(np.triu(found.together)).tolist()
    ]
    terminology = {"item": "Keyword", "items": "Keywords", "link": "Co-occurrence", "links": "Co-occurrences"}
    with whole_file(path) as file:
        json.dump({"network": {"items": items, "links": links}, "config": {"terminology": terminology}}, file)
