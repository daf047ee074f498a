"""The papers under review, by their number, with the counts that the page shows."""

import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator

from ...core.decisions import ALL_OTHERS, ValueKey
from .source import Paper

DOUBTFUL = 0.3  # The best chance of a paper.
FILTERS: dict[str, Callable[[Paper], bool]] = {
    "open": lambda paper: not paper.decided,
    "reviewed": lambda paper: bool(paper.decided),
    "doubtful": lambda paper: not paper.decided and max(filter(None, paper.chances), default=0) < DOUBTFUL,
    "new": lambda paper: not paper.decided and paper.has_new,
    "all": lambda _: True,
}


class Queue:
    """It grows while the source is read. A paper keeps its number."""

    def __init__(self, key: ValueKey) -> None:
        self.key = key
        self.papers: list[Paper] = []
        self._totals: Counter[str] = Counter()
        self._undecided: Counter[str] = Counter()  # Papers, by predicted value.
        self._holders: defaultdict[str, list[int]] = defaultdict(list)
        self._lock = threading.Lock()

    def extend(self, papers: Iterable[Paper]) -> None:
        for paper in papers:
            with self._lock:
                for value in paper.predicted:
                    self._holders[value].append(len(self.papers))
                self.papers.append(paper)
                self._count(paper, 1)

    def update(self, number: int, **fields: object) -> None:
        with self._lock:
            old = self.papers[number]
            self.papers[number] = new = old._replace(**fields)  # type: ignore[arg-type]
            for value in set(new.predicted).difference(old.predicted):
                self._holders[value].append(number)
            self._count(old, -1)
            self._count(new, 1)

    def progress(self) -> dict[str, int]:
        return {
            "papers": len(self.papers),
            **{name: self._totals[name] for name in ("reviewed", "accepted", "rejected")},
        }

    def find(self, words: str, show: str, start: int) -> Iterator[int]:
        wanted = words.casefold().split()
        passes = FILTERS[show]
        for number in range(start, len(self.papers)):
            paper = self.papers[number]
            if passes(paper):
                text = " ".join([paper.name, paper.title, *paper.predicted, *paper.decided.accepted]).casefold()
                if all(word in text for word in wanted):
                    yield number

    def undecided_by_value(self) -> dict[str, int]:
        with self._lock:
            return dict(self._undecided)

    def holders(self, values: Iterable[str]) -> dict[int, int]:
        """Return the papers that got one of these values, each with its place in their list."""
        listed = ((number, value) for value in values for number in list(self._holders.get(value, ())))
        return {
            number: self.papers[number].predicted.index(value)
            for number, value in listed
            if value in self.papers[number].predicted  # A sync may have changed it since.
        }

    def _count(self, paper: Paper, sign: int) -> None:
        accepted, rejected = paper.decided
        if paper.decided:
            self._totals["reviewed"] += sign
            self._totals["accepted"] += sign * len(accepted)
            self._totals["rejected"] += sign * (len(rejected) - (ALL_OTHERS in rejected))
        for value in paper.predicted:
            self._undecided[value] += sign * (ALL_OTHERS not in rejected and not paper.decided.on(value, self.key))
