"""Reasons in plain words, and the runners-up. They need a model, which is fitted while the person reads."""

import logging
import threading
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.decisions import ValueKey, as_text
from ...core.errors import HappygraphError
from ...solvers.predict.reasons import Reasoner
from ..solve.task import algorithm_of
from .mentions import Mentions
from .source import Paper, Source, Surroundings

log = logging.getLogger("happygraph")
CANDIDATES = 20
BY_LIKENESS = {"similar texts", "typical words", "words and word pairs", "own features", "shared tags"}
BY_LINKS = {"two links away", "short diffusion", "long diffusion", "centred diffusion", "nearest known", "happy region"}


class Candidate(NamedTuple):
    value: str
    chance: float
    sources: list[str]


class Advice:
    """What one graph says about its papers. `noun` is what the page calls a node."""

    def __init__(self, source: Source, around: Surroundings, key: ValueKey, noun: str) -> None:
        self.around = around
        self.dataset = around.dataset
        self.key = key
        self.noun = noun
        self.frequencies = self.dataset.known.frequencies()
        self.values = list(map(as_text, self.dataset.values))
        names = self.dataset.names
        forms = zip(names.texts, names.codes.tolist(), strict=True) if names else ()
        self.code_of = {key(text): code for text, code in forms} | {
            key(text): code for code, text in enumerate(self.values)
        }
        self.language = self.dataset.vocabulary.language if self.dataset.vocabulary else "english"
        self.reasoner = None
        if algorithm_of(source.options).learns:
            self.reasoner = Reasoner(replace(around.task, balanced=False))

    def candidates(self, node: int) -> list[Candidate]:
        found, new_values = self.reasoner.reasons(node, CANDIDATES) if self.reasoner else ([], [])
        values = [*self.values, *new_values]
        return [Candidate(values[each.code], each.chance, each.sources) for each in found]

    def names_of(self, value: str) -> list[str]:
        names = self.dataset.names
        return [value, *(names.of(self.code_of.get(self.key(value), -1), value) if names else ())]

    def reasons(self, node: int, value: str, sources: Sequence[str]) -> list[str]:
        code = self.code_of.get(self.key(value))
        if code is None or not self.frequencies[code]:
            return ["new to the collection"] * self.around.is_whole
        neighbours = self.dataset.sharded.links(np.array([node])).indices
        linked = int(np.count_nonzero(self.dataset.known.take(neighbours).codes == code))
        holders = int(self.frequencies[code])
        reasons = {
            f"on {self._count(linked, 'linked ')}": linked > 0,
            f"on {self.noun}s a few links away": not linked and not BY_LINKS.isdisjoint(sources),
            f"on similar {self.noun}s": not BY_LIKENESS.isdisjoint(sources),
            f"{self._count(holders)} in all": self.around.is_whole,
        }
        return [reason for reason, holds in reasons.items() if holds]

    def _count(self, count: int, kind: str = "") -> str:
        return f"{count:,} {kind}{self.noun}{'s' * (count != 1)}"


class Advisor:
    """Keeps the advice for the papers at hand, and works out that for others in the background."""

    def __init__(self, source: Source, key: ValueKey, noun: str) -> None:
        self.source = source
        self.key = key
        self.noun = noun
        self.latest: Advice | None = None
        self.failure = ""
        self._asked: set[Hashable] = set()
        self._busy = threading.Lock()

    def is_ready_for(self, papers: Sequence[Paper]) -> bool:
        """Say whether there is no more to wait for on the first of these papers. The others are likely to follow."""
        is_whole = self.latest and self.latest.around.is_whole
        if self.failure or is_whole or papers[0].handle in self._asked:
            return True
        if self._busy.acquire(blocking=False):
            threading.Thread(target=self._work_out, args=(papers,), daemon=True).start()
        return False

    def mentions(self, texts: Sequence[str], values: Iterable[str]) -> Mentions:
        """Until there is advice, a value is found only under its own name."""
        advice = self.latest
        names = {value: advice.names_of(value) if advice else [value] for value in values}
        return Mentions(texts, names, advice.language if advice else "english")

    def _work_out(self, papers: Sequence[Paper]) -> None:
        try:
            self.latest = Advice(self.source, self.source.surroundings(papers), self.key, self.noun)
            self._asked = {paper.handle for paper in papers}
        except Exception as error:  # The review goes on without.
            reason = str(error) if isinstance(error, HappygraphError) else repr(error)
            self.failure = f"No reasons or runners-up could be found. {reason}"
            log.warning("%s", self.failure)
        finally:
            self._busy.release()
