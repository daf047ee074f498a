"""What the page can ask and do. Each public method takes and gives what JSON can hold."""

import gc
import heapq
import logging
import re
import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any
from urllib.parse import quote

from ...core.decisions import ALL_OTHERS, Change, Decision
from ...core.errors import HappygraphError, InputError
from ...formats.bibliographic.identifiers import dois_in
from ...formats.bibliographic.paper import names_keywords
from ..solve.decisions import value_key
from ..solve.task import algorithm_of
from .advice import Advisor, Candidate
from .queue import FILTERS, Queue
from .replacements import Replacements
from .requests import Requests
from .source import Paper, Source

PAGE = 100
RUNNERS_UP = 5
COMPLETIONS = 10
AHEAD = 500  # Papers for which a large job's advice is worked out together.
HEAD_START = 2  # Seconds that the first paper has before the others are read.
LONGEST_VALUE = 1_000
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
Json = dict[str, Any]


class Session:
    def __init__(self, source: Source) -> None:
        self.source = source
        is_about_papers = source.is_list and names_keywords(source.options.property)
        self.words = {"node": "paper", "value": "keyword"} if is_about_papers else {"node": "node", "value": "value"}
        self.key = value_key(source.options, source.is_list)
        self.replacements = Replacements(source.thesaurus)
        self.queue = Queue(self.key)
        self.advisor = Advisor(source, self.key, self.words["node"])
        self.requests = Requests()
        self.is_reading = True
        self.failure = ""
        self._saving = threading.Lock()  # So that the queue takes the changes in the order in which they were saved.
        self._has_shown_one = threading.Event()
        self._chunks = source.papers()
        self.queue.extend(next(self._chunks))
        threading.Thread(target=self._read_the_rest, daemon=True).start()

    def progress(self) -> Json:
        notes = [self.failure, self.advisor.failure, self.source.next_step]
        return {**self.queue.progress(), "is_reading": self.is_reading, "note": " ".join(filter(None, notes))}

    def papers(self, words: str = "", show: str = "open", start: int = 0) -> Json:
        if show not in FILTERS:
            raise InputError(f"There is no filter {show!r}.")
        is_reading = self.is_reading
        numbers = list(islice(self.queue.find(words, show, start), PAGE))
        return {"items": list(map(self._listed, numbers)), "has_more": is_reading or len(numbers) == PAGE}

    def paper(self, number: int) -> Json:
        with self._saving:
            paper, texts, facts, doi = self.source.details(self._paper(number))
            self.queue.update(number, **paper._asdict())
        self._has_shown_one.set()
        return {
            **self._listed(number),
            "name": paper.name,
            "texts": texts,
            "facts": facts,
            "link": next((f"https://doi.org/{quote(each)}" for each in dois_in(doi)), None),
            "is_closed": ALL_OTHERS in paper.decided.rejected,
            "rows": [self._row(paper, value, chance) for value, chance in self._own_values(paper).items()],
        }

    def standing(self, number: int, value: str) -> Json:
        """What is decided on a typed value, in any of its forms."""
        return {"decision": self._paper(number).decided.on(value, self.key)}

    def advice(self, number: int) -> Json:
        """The mentions come at once, and the reasons and runners-up when `is_ready`."""
        paper, texts, *_ = self.source.details(self._paper(number))
        is_ready = self.advisor.is_ready_for(self.queue.papers[number : number + AHEAD])
        advice = self.advisor.latest
        node = advice.around.node_of(paper) if advice else None
        candidates = advice.candidates(node) if advice and node is not None else []
        own = self._own_values(paper)
        others = self._other_values(candidates, own)
        # The field's commonest keywords are likely on any paper, so those that the text names go first.
        is_named = self.advisor.mentions(texts, others).has
        runners_up = sorted(others, key=is_named, reverse=True)[:RUNNERS_UP]
        mentions = self.advisor.mentions(texts, [*own, *runners_up])
        reasons = {value: mentions.in_words(value) for value in (*own, *runners_up)}
        if advice and node is not None:
            sources = {self.key(each.value): each.sources for each in candidates}
            for value, found in reasons.items():
                found += advice.reasons(node, value, sources.get(self.key(value), ()))
        return {
            "is_ready": is_ready,
            "texts": mentions.marked(),
            "reasons": list(reasons.items()),
            "runners_up": [self._row(paper, value, others[value]) for value in runners_up],
        }

    def mentions(self, number: int, value: str) -> Json:
        return {"texts": self.advisor.mentions(self.source.details(self._paper(number)).texts, [value]).marked()}

    def keywords(self, words: str = "", start: int = 0) -> Json:
        """Those that most papers still wait for a decision on come first."""
        wanted = words.casefold().split()
        counts: Counter[str] = Counter()
        for value, count in self.queue.undecided_by_value().items():
            if (term := self.replacements.of(value)) and all(word in term.casefold() for word in wanted):
                counts[term] += count
        items = [{"title": value, "count": count} for value, count in counts.most_common(start + PAGE)[start:]]
        return {"items": items, "has_more": len(counts) > start + PAGE}

    def keyword(self, value: str, count: int = PAGE) -> Json:
        """The papers that got it, the surest first."""
        holders = self._holders(value)
        chance_of = {number: self.queue.papers[number].chances[place] for number, place in holders.items()}
        surest = heapq.nlargest(count, chance_of, key=lambda number: chance_of[number] or 0)
        rows = [self._listed(each) | self._row(self._paper(each), value, chance_of[each]) for each in surest]
        undecided = sum(
            count for each, count in self.queue.undecided_by_value().items() if self.replacements.of(each) == value
        )
        return {"rows": rows, "total": len(holders), "undecided": undecided}

    def completions(self, words: str) -> Json:
        counts = Counter(self.queue.undecided_by_value())
        if advice := self.advisor.latest:
            known = zip(advice.values, advice.frequencies.tolist(), strict=True)
            counts.update({value: count for value, count in known if count})
        wanted = words.strip().casefold()
        matching = (value for value in counts if wanted in value.casefold() and self.replacements.of(value) == value)
        return {
            "values": heapq.nlargest(
                COMPLETIONS, matching, lambda each: (each.casefold().startswith(wanted), counts[each])
            )
        }

    def decide(self, papers: list[int] | None, value: str, decision: Decision | None, was: Decision | None) -> Json:
        """Change what `was` decided to `decision`. Where another tab has changed that since, it stays.

        Without `papers`, all that got the value are meant.
        """
        value = value.strip() if value == ALL_OTHERS and decision != "accept" else _checked(value)
        if {decision, was} - {"accept", "reject", None}:
            raise InputError("A decision is accept or reject.")
        numbers = list(self._holders(value)) if papers is None else papers
        chosen = {number: self._paper(number) for number in numbers}
        if papers is None:
            chosen = {number: paper for number, paper in chosen.items() if ALL_OTHERS not in paper.decided.rejected}
        with self._saving:
            saved = self.source.save(list(chosen.values()), Change(value, decision, (was,)))
            changed = [number for number, paper in chosen.items() if paper.handle in saved]
            for number in changed:
                self.queue.update(number, decided=saved[chosen[number].handle])
        return {"changed": changed, "progress": self.progress()}

    def replace(self, value: str, term: str, undo: bool = False) -> Json:
        """Merge a keyword into another in the thesaurus, or with an empty `term` exclude it."""
        if not term and not algorithm_of(self.source.options).learns:
            raise InputError(f"{self.source.options.algorithm} cannot leave a value out. Merge it, or reject it.")
        self.replacements.change(_checked(value), term and _checked(term), undo)
        return {"file": self.source.thesaurus.name, "progress": self.progress()}

    def _read_the_rest(self) -> None:
        self._has_shown_one.wait(HEAD_START)
        try:
            for chunk in self._chunks:
                self.requests.wait_for_a_pause()
                self.queue.extend(chunk)
                gc.freeze()  # Or each full collection would go through all papers, and stop everything for a second.
                self.requests.wait_for_a_pause()
        except HappygraphError as error:
            self.failure = f"Not all could be read. {error}"
            logging.getLogger("happygraph").warning("%s", self.failure)
        finally:
            self.is_reading = False

    def _paper(self, number: int) -> Paper:
        if not 0 <= number < len(self.queue.papers):
            raise InputError("There is no such paper. Load the page again.")
        return self.queue.papers[number]

    def _listed(self, number: int) -> Json:
        paper = self.queue.papers[number]
        return {"number": number, "title": paper.title or paper.name, "is_reviewed": bool(paper.decided)}

    def _row(self, paper: Paper, value: str, chance: float | None) -> Json:
        return {"value": value, "chance": chance, "decision": paper.decided.on(value, self.key)}

    def _own_values(self, paper: Paper) -> dict[str, float | None]:
        """Return the predicted values with their chances, and then the others that have been decided."""
        accepted, rejected = paper.decided
        predicted = zip(map(self.replacements.of, paper.predicted), paper.chances, strict=True)
        spellings = {self.key(value): value for value in accepted}
        found: dict[str, tuple[str, float | None]] = {}
        for value, chance in [*predicted, *((value, None) for value in (*accepted, *rejected))]:
            if value and value != ALL_OTHERS:
                found.setdefault(self.key(value), (spellings.get(self.key(value), value), chance))
        return dict(found.values())

    def _other_values(self, candidates: Sequence[Candidate], own: Iterable[str]) -> dict[str, float]:
        """Return the likeliest few that are not listed yet, with their chances."""
        taken = {"", *map(self.key, own)}
        others: dict[str, float] = {}
        for value, chance, _ in candidates:
            if self.key(term := self.replacements.of(value)) not in taken:
                others.setdefault(term, chance)
        return dict(islice(others.items(), RUNNERS_UP + 2))

    def _holders(self, value: str) -> dict[int, int]:
        return self.queue.holders(
            each for each in self.queue.undecided_by_value() if self.replacements.of(each) == value
        )


def _checked(value: str) -> str:
    value = value.strip()
    if value in ("", ALL_OTHERS) or len(value) > LONGEST_VALUE or _UNSTORABLE.search(value):
        raise InputError(f"{value!r:.40} cannot be a value. Type a word or a phrase.")
    return value
