"""The decisions of all nodes, in the codes of a dataset's values."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Ints, Mask
from ..decisions import ALL_OTHERS, MOST_ACCEPTED, Decided, in_type
from ..errors import InputError
from .adjacency import pointers
from .labels import BLANK, Labels
from .values import Encoded, as_typed, identity_of, split_values


class CodedDecisions(NamedTuple):
    accepted: Ints  # (nodes, places), padded with BLANK. Only blank nodes have any.
    spellings: Mapping[int, list[Any]]  # Of those, by node, as the person wrote them.
    rejected: Labels
    is_closed: Mask  # (nodes,): it gets no value but those that are accepted.
    counts: Mapping[str, int]

    def spelled_codes(self) -> Iterator[tuple[Any, int]]:
        for node, own in self.spellings.items():
            yield from zip(own, self.accepted[node].tolist(), strict=False)

    def touched(self) -> Mask:
        return np.asarray((self.accepted[:, 0] != BLANK) | self.rejected.present() | self.is_closed)


class DecisionCoder:
    """Gives each decided value a row after the nodes', so that it is joined with its forms as known values are."""

    def __init__(
        self,
        cells: Sequence[Decided | None],
        known: Encoded,
        separator: str | None,
        exact: bool,
        all_values: Sequence[Any] = (),
    ) -> None:
        """`all_values` are those of the whole graph, if these nodes are only a part of it."""
        self.node_count = len(cells)
        self.decided = {
            node: Decided(*(tuple(dict.fromkeys(split_values(texts, separator))) for texts in cell))
            for node, cell in enumerate(cells)
            if cell
        }
        self.as_rejected = {node: cell.rejected for node, cell in enumerate(cells) if cell}
        texts = sorted({text for each in self.decided.values() for text in chain(*each)} - {ALL_OTHERS})
        self.value_of = dict(zip(texts, _in_known_types(texts, all_values or known.values), strict=True))
        self.with_decided = _with_rows_for(list(self.value_of.values()), known, exact)

    def split(self, joined: Encoded, ids: Sequence[Any]) -> tuple[Encoded, CodedDecisions]:
        """Take those rows off again, once the forms have been joined."""
        indptr, codes, value_count = joined.labels
        known = Labels(indptr[: self.node_count + 1], codes[: indptr[self.node_count]], value_count)
        code_of = dict(zip(self.value_of, codes[indptr[self.node_count] :].tolist(), strict=True))
        accepted: dict[int, dict[int, Any]] = {}
        rejected: dict[int, list[int]] = {}
        is_closed = np.zeros(self.node_count, bool)
        overruled = 0
        for node, (yes, no) in self.decided.items():
            held = set(known.of(node).tolist())
            # Whoever rejects one form and accepts another is correcting the spelling. So too with a part of "a;b".
            standing = [text for text in yes if text not in self.as_rejected[node] and text != ALL_OTHERS]
            overruled += bool(held and standing)
            if standing and not held:
                latest = standing if joined.is_list else standing[-1:]
                accepted[node] = {code_of[text]: self.value_of[text] for text in latest}
                held = set(accepted[node])
            rejected[node] = sorted({code_of[text] for text in no if text != ALL_OTHERS} - held)
            is_closed[node] = ALL_OTHERS in no
        counts = {
            "accepted_values": sum(map(len, accepted.values())),
            "rejected_values": sum(map(len, rejected.values())),
            "left_unfilled": int(is_closed[~known.present()].sum() - is_closed[list(accepted)].sum()),
            "accepted_but_known": overruled,
        }
        spellings = {node: list(own.values()) for node, own in accepted.items()}
        coded = CodedDecisions(_table(accepted, ids), spellings, self._labels(rejected, value_count), is_closed, counts)
        return joined._replace(labels=known), coded

    def _labels(self, codes: Mapping[int, list[int]], value_count: int) -> Labels:
        sizes = np.zeros(self.node_count, np.int64)
        sizes[list(codes)] = list(map(len, codes.values()))
        return Labels(pointers(sizes), np.fromiter(chain(*codes.values()), np.int32), value_count)


def _in_known_types(texts: Sequence[str], values: Sequence[Any]) -> list[Any]:
    """A decision is a text, whatever the type of the values."""
    others = {as_typed(value): value for value in values if not isinstance(value, str)}
    if not others:
        return list(texts)
    [(kind, _)] = Counter(map(type, values)).most_common(1)
    known_texts = {value for value in values if isinstance(value, str)}
    return [text if text in known_texts else others.get(as_typed(text), in_type(text, kind)) for text in texts]


def _with_rows_for(decided: Sequence[Any], known: Encoded, exact: bool) -> Encoded:
    values = list(known.values)
    code_of = {identity_of(value, exact): code for code, value in enumerate(values)}
    codes = []
    for value in decided:
        codes.append(code_of.setdefault(identity_of(value, exact), len(values)))
        if codes[-1] == len(values):
            values.append(value)
    sizes = np.append(known.labels.sizes(), np.ones(len(codes), np.int64))
    labels = Labels(pointers(sizes), np.append(known.labels.codes, np.array(codes, np.int32)), len(values))
    return known._replace(labels=labels, values=values)


def _table(accepted: Mapping[int, Mapping[int, Any]], ids: Sequence[Any]) -> Ints:
    for node, own in accepted.items():
        if len(own) > MOST_ACCEPTED:
            raise InputError(
                f"The node {ids[node]!r:.60} has {len(own):,} accepted values. Keep at most {MOST_ACCEPTED}, or make "
                "them its known values."
            )
    table = np.full((len(ids), max(map(len, accepted.values()), default=1)), BLANK, np.int32)
    for node, own in accepted.items():
        table[node, : len(own)] = list(own)
    return table
