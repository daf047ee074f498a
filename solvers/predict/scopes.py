"""What evidence is worked out from, at three scopes: a run, one fold of its known values, and a block of nodes."""

import threading
from collections.abc import Callable
from typing import Any, Self, TypeVar, cast

import numpy as np

from ...core.compiled import Ints, Mask
from ...core.graph.dataset import uniform_draws
from ...core.graph.labels import Labels
from ..scores import best_of
from ..task import Task
from .effort import plan_effort
from .walks import Walks

Shared = TypeVar("Shared")


class _Scope:
    def __init__(self) -> None:
        self._shared: dict[object, Any] = {}
        self._lock = threading.RLock()

    def once(self, make: Callable[[Self], Shared]) -> Shared:
        """Return `make(self)`, which is worked out only for the first source or thread that asks."""
        with self._lock:
            if make not in self._shared:
                self._shared[make] = make(self)
            return cast(Shared, self._shared[make])


class Context(_Scope):
    """What all folds share. Nothing made from it may depend on a node's values, or they would leak."""

    def __init__(self, task: Task) -> None:
        super().__init__()
        self.task = task
        self.effort = plan_effort(task)
        self.walks = Walks(task.graph)

    def sample(self, size: int) -> Mask:
        """Mark about this many of the (nodes,), or all. A node's place in the sample does not depend on the others."""
        fingerprints = self.task.fingerprints
        return np.asarray(uniform_draws(fingerprints + 2**33, self.task.seed) * len(fingerprints) < size)


class Fold(_Scope):
    """The known values that evidence may use: all of them, or all but some that are held out."""

    def __init__(self, context: Context, known: Labels) -> None:
        super().__init__()
        self.context = context
        self.known = known
        self.width = context.effort.width
        self.frequencies = known.frequencies()  # (values,)
        self.seeds = best_of(known.matrix(), self.width)  # Each node's own values, as a score table.


class Block(_Scope):
    """Some nodes that are to be ranked."""

    def __init__(self, fold: Fold, nodes: Ints) -> None:
        super().__init__()
        self.fold = fold
        self.nodes = nodes
        self.links = fold.context.walks.rows.take(nodes)
