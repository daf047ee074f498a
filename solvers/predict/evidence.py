"""All the evidence that one set of known values gives, as candidates and their features."""

from typing import NamedTuple

import numpy as np

from ..compiled import Floats, Ints
from ..graph.labels import Labels
from ..tables import look_up, pool, table_of
from ..task import Task
from .effort import plan_effort
from .links import LinkEvidence, Walks, reciprocal
from .neighbourhoods import NeighbourhoodEvidence, embed
from .wording import TextEvidence, TextIndex

SHARE_FLOOR = 0.01  # Shares below this are all about equally weak.
# Every table gives each candidate's share of the row. These give its logarithm too.
LOGGED = {
    "two links away",
    "short diffusion",
    "long diffusion",
    "centred diffusion",
    "happy links",
    "happy region",
    "adjacent values",
    "similar texts",
    "typical words",
}
# These also give the amount of evidence, in a unit that makes a typical score about 1.
AMOUNT_UNITS = {
    "neighbours": 1,
    "happy links": 1,
    "two links away": 0.3,
    "short diffusion": 0.1,
    "long diffusion": 0.1,
    "similar texts": 0.03,
    "typical words": 0.1,
    "named by neighbours": 0.3,
}


class Candidates(NamedTuple):
    codes: Ints  # Nodes by candidates, padded with BLANK.
    features: Floats  # Features by nodes by candidates.
    names: list[str]  # "source: aspect", one a feature.


class Groundwork:
    """What all folds share, because no value goes into it."""

    def __init__(self, task: Task) -> None:
        self.effort, self.walks = plan_effort(task), Walks(task.graph)
        self.vectors = embed(task.graph, task.fingerprints, task.seed) if self.effort.embed else None
        self.text = TextIndex(task.corpus, task.known, self.walks.rows) if task.corpus else None


class Evidence:
    def __init__(self, groundwork: Groundwork, known: Labels) -> None:
        self.effort, self.known = groundwork.effort, known
        self.links = LinkEvidence(groundwork.walks, known, self.effort)
        self.predictable = self.links.reached
        self.neighbourhoods = self.text = None
        if groundwork.vectors is not None:
            self.neighbourhoods = NeighbourhoodEvidence(groundwork.vectors, known)
        if groundwork.text is not None:
            self.text = TextEvidence(groundwork.text, known, self.links.seeds, self.effort.width)
            self.predictable = self.predictable | self.text.readable
        self.frequencies = known.frequencies().astype(np.float32)
        self.commonest = known.commonest(self.effort.width)

    def candidates(self, nodes: Ints) -> Candidates:
        tables = self.links.tables(nodes) | (self.text.tables(nodes) if self.text else {})
        common = table_of(self.commonest[None], self.frequencies[self.commonest]).repeat(len(nodes), axis=0)
        width = self.effort.width * (4 if self.text else 3) // 2
        codes = pool([*tables.values(), common], min(width, self.known.value_count))["code"].copy()

        frequency = self.frequencies[codes]
        features: dict[str, Floats] = {
            "how common: base": np.ones(codes.shape, np.float32),
            "how common: count": np.log1p(frequency) - np.log1p(self.frequencies.max()),
            "how common: reach": np.log(self.links.mass)[codes],
        }
        for name, table in tables.items():
            scores, totals = look_up(table, codes, self.known.value_count)
            share = scores * reciprocal(totals)
            features[f"{name}: share"] = share
            if name in LOGGED:
                features[f"{name}: log share"] = np.log1p(share / SHARE_FLOOR) / 2
            if name in AMOUNT_UNITS:
                features[f"{name}: amount"] = np.log1p(scores / AMOUNT_UNITS[name])
        for source in self.neighbourhoods, self.text:
            features |= source.features(nodes, codes) if source else {}
        return Candidates(codes, np.array(list(features.values()), np.float32), list(features))
