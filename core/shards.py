"""Data about the nodes, in parts that stay where they were made: in this process, or on the workers of a cluster.

Every step on links or text is a plain function of one part. This module maps it over the parts and puts the answers
together, so one machine and a cluster run the same code.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from .compiled import Ints

Part = TypeVar("Part")
Answer = TypeVar("Answer")
Calls = Sequence[tuple[Any, ...]]


class Workers(Protocol):
    """Both methods call `function(*call, *shared)` for each call. An argument may be a handle that `keep` gave."""

    def run(self, function: Callable[..., Answer], calls: Calls, shared: tuple[Any, ...] = ()) -> list[Answer]: ...

    def keep(self, function: Callable[..., Any], calls: Calls, shared: tuple[Any, ...] = ()) -> list[Any]:
        """Leave each answer where it was made, and return handles."""


class ThisProcess:
    def run(self, function: Callable[..., Answer], calls: Calls, shared: tuple[Any, ...] = ()) -> list[Answer]:
        return [function(*call, *shared) for call in calls]

    keep = run


class Shards(Generic[Part]):
    """`nodes` has the sorted nodes of each part. Together they are all nodes, each once."""

    def __init__(self, parts: Sequence[Any], nodes: Sequence[Ints], workers: Workers | None = None) -> None:
        self.parts = parts
        self.nodes = nodes
        self.workers = workers or ThisProcess()
        self.node_count = sum(map(len, nodes))

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets its own part as an argument, and has no way to the others."""
        return {"node_count": self.node_count}

    @property
    def is_whole(self) -> bool:
        return len(self.parts) == 1 and isinstance(self.workers, ThisProcess)

    def derive(self, function: Callable[..., Answer], *shared: Any) -> "Shards[Answer]":
        """Return `function(part, *shared)` for each part, kept beside it."""
        return Shards(self.workers.keep(function, [(part,) for part in self.parts], shared), self.nodes, self.workers)

    def map(self, function: Callable[..., Answer], *shared: Any, own: Sequence[NDArray[Any]] = ()) -> list[Answer]:
        """Return `function(part, *own, *shared)` for each part, with only its nodes' rows of each array in `own`."""
        calls = [
            (part, *(array if self.is_whole or not len(array) else array[nodes] for array in own))
            for part, nodes in zip(self.parts, self.nodes, strict=True)
        ]
        return self.workers.run(function, calls, shared)

    def by_node(self, function: Callable[..., Answer], *shared: Any, own: Sequence[NDArray[Any]] = ()) -> Answer:
        """The same for a function that gives an array, or a named tuple of arrays, with a row for each of its nodes."""
        return _interleaved(self.map(function, *shared, own=own), self.nodes)

    def at(self, nodes: Ints, function: Callable[..., Answer], *shared: Any) -> tuple[list[Answer], list[Ints]]:
        """Return `function(part, rows, *shared)` for the parts with these nodes, and where in `nodes` each row is."""
        if self.is_whole:
            return [function(self.parts[0], nodes, *shared)], [np.arange(len(nodes))]
        owners = self._owners[nodes]
        used = np.unique(owners).tolist() or [0]
        places = [np.flatnonzero(owners == part) for part in used]
        rows = [np.searchsorted(self.nodes[part], nodes[each]) for part, each in zip(used, places, strict=True)]
        return self.workers.run(
            function, list(zip([self.parts[part] for part in used], rows, strict=True)), shared
        ), places

    def rows_at(self, nodes: Ints, function: Callable[..., Answer], *shared: Any) -> Answer:
        """The same for a function that gives an array with a row for each of `rows`."""
        return _interleaved(*self.at(nodes, function, *shared))

    @cached_property
    def _owners(self) -> Ints:
        owners = np.empty(self.node_count, np.int32)
        for part, nodes in enumerate(self.nodes):
            owners[nodes] = part
        return owners


def _interleaved(answers: list[Answer], places: Sequence[Ints]) -> Answer:
    first = answers[0]
    if len(answers) == 1:
        return first
    if isinstance(first, tuple):
        return type(first)(*(_interleaved(list(arrays), places) for arrays in zip(*answers, strict=True)))
    assert isinstance(first, np.ndarray)
    whole = np.empty((sum(map(len, places)), *first.shape[1:]), first.dtype)
    for rows, answer in zip(places, answers, strict=True):
        whole[rows] = answer
    return cast(Answer, whole)
