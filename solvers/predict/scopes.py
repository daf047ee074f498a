"""What evidence is worked out from, at three scopes: a run, one fold of its known values, and a block of nodes."""

import threading
from collections.abc import Callable
from typing import Any, Self, TypeVar, cast

import numpy as np

from ...core.compiled import Mask
from ...core.graph.scores import Rows, Table, best_of, rows_of, spread, table_of
from ...core.graph.sharded import Excerpt
from ...core.sampling import sample_of
from ..task import Task
from .effort import plan_effort
from .walks import Walks

Shared = TypeVar("Shared")


class _Scope:
    def __init__(self) -> None:
        self._shared: dict[object, Any] = {}
        self._locks: dict[object, threading.Lock] = {}

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets what the sources kept, and not all that they were made from."""
        return {name: value for name, value in vars(self).items() if name not in ("_shared", "_locks")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        _Scope.__init__(self)
        vars(self).update(state)

    def forget(self) -> None:
        """Free what was worked out once, as far as no source has kept it."""
        self._shared.clear()

    def once(self, make: Callable[[Self], Shared]) -> Shared:
        """Return `make(self)`, which is worked out only for the first source or thread that asks."""
        with self._locks.setdefault(make, threading.Lock()):
            if make not in self._shared:
                self._shared[make] = make(self)
            return cast(Shared, self._shared[make])


class Context(_Scope):
    """What all folds share. Nothing made from it may depend on a node's values, or they would leak."""

    def __init__(self, task: Task) -> None:
        super().__init__()
        self.task = task
        self.effort = plan_effort(task)
        self.walks = Walks(task.sharded)

    def sample(self, size: int) -> Mask:
        return sample_of(self.task.fingerprints, size, self.task.seed)


class Fold(_Scope):
    """The known values that evidence may use: all of them, or all but some that are held out."""

    def __init__(self, context: Context, hidden: Mask | None = None) -> None:
        super().__init__()
        task = context.task
        self.context = context
        self.known = known = task.known if hidden is None else task.known.without(hidden)
        self.rejected = task.rejected if hidden is None else task.rejected and task.rejected.without(hidden)
        self.width = context.effort.width
        self.frequencies = known.frequencies()  # (values,)
        # In lists, values that may not be predicted would only crowd the tables. A single value must keep its rivals.
        self.is_wanted = task.is_allowed | (not task.is_list)  # (values,), as is the next.
        self.is_offered = self.is_wanted & ((self.frequencies > 0) | task.is_findable)
        self.wanted = known if self.is_wanted.all() else known.only(self.is_wanted)
        self.seeds = self._own_values()

    def _own_values(self) -> Table:
        """Return a score table. Of a list that is too long for it, the commonest values stay."""
        matrix = self.wanted.matrix()
        if self.wanted.sizes().max() <= self.width:
            return best_of(matrix, self.width)
        matrix.data = self.frequencies[matrix.indices].astype(np.float32)
        return table_of(best_of(matrix, self.width)["code"])

    def spread(self, rows: Rows, table: Table) -> Table:
        """Return the product of a sparse matrix and a table of values."""
        return spread(rows, table, self.width, self.known.value_count)


class Block(_Scope):
    """Some nodes that are to be ranked, with their links and texts."""

    def __init__(self, fold: Fold, excerpt: Excerpt) -> None:
        super().__init__()
        self.fold = fold
        self.nodes = excerpt.nodes
        self.links = rows_of(excerpt.graph)
        self.directions = excerpt.graph.directions
        self.tokens = excerpt.tokens

    def spread(self, table: Table) -> Table:
        """Return the weighted sum of each node's neighbours' rows of a table of values."""
        return self.fold.spread(self.links, table)
