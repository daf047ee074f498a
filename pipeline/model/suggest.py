"""`suggest`: the values for one paper that is in no graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.columns import TEXT, Column, NodeColumns
from ...core.errors import InputError
from ...core.graph.coding import ValueCoder
from ...core.graph.labels import BLANK
from ...core.graph.raw import RawGraph
from ...core.graph.values import is_missing
from ..options import columns_of
from ..solve.node_results import CONFIDENCE_DIGITS
from .kept import KeptModel, check_can_suggest
from .parts import judge_part, part_of


@dataclass(frozen=True)
class Suggestion:
    value: Any
    confidence: float
    confirmed: bool  # Whether the text names it.
    new: bool  # Whether no node had it when the model was fitted.


def suggest(kept: KeptModel, title: str, abstract: str | None) -> list[Suggestion]:
    options = kept.options
    check_can_suggest(options)
    for name, text in ("title", title), ("abstract", abstract):
        if not isinstance(text, str) and not is_missing(text):
            raise InputError(f"The {name} is a {type(text).__name__}, but must be a text. Give one paper at a time.")
    # A model of titles alone still finds keywords in an abstract, which it reads as a second line.
    texts = [title, abstract] if len(options.text) > 1 or not is_missing(abstract) else [title]
    cells: dict[Column, Sequence[Any]] = {Column(TEXT, str(line)): [text] for line, text in enumerate(texts)}
    cells |= {column: [None] for column in columns_of(options) if column.kind is not TEXT}
    no_links = np.zeros(0, np.int32)
    coder = ValueCoder(kept.value_index)
    dataset = part_of(kept, RawGraph([""], NodeColumns.pack_chunk(cells), no_links, no_links), coder)
    part = judge_part(kept, dataset, coder)
    assert part.confidence is not None and part.confirmed is not None
    places = zip(part.ranked[0].tolist(), part.confidence[0].tolist(), part.confirmed[0].tolist(), strict=True)
    return [
        Suggestion(coder.values[code], round(chance, CONFIDENCE_DIGITS), is_named, bool(part.is_unheld[code]))
        for code, chance, is_named in places
        if code != BLANK
    ]
