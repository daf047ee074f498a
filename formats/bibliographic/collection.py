"""Papers from any number of exports, each paper once."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable

from .citations import fold, surname_key, title_key
from .identifiers import database_of
from .paper import Paper

TELLING_TITLE = 20  # Letters. Many papers of one year are called "Editorial" or "Introduction".
MOST_ALIKE = 20  # Papers with one DOI or title that a newcomer is compared with.


class Collection:
    def __init__(self, papers: Iterable[Paper] = ()) -> None:
        self.papers: list[Paper] = []
        self.repeats = 0
        self.deleted: list[str] = []  # The ids of papers that their database has deleted.
        self._by_id: dict[str, int] = {}
        self._by_doi: defaultdict[str, list[int]] = defaultdict(list)
        self._by_title: defaultdict[tuple[bytes, int | None], list[int]] = defaultdict(list)
        for paper in papers:
            self.add(paper)

    def add(self, paper: Paper) -> int:
        """Return the paper's number. A repeat completes the paper that is already there."""
        title = title_key(paper.title)
        number = self._find(paper, title)
        if number is None:
            if not paper.ids:
                paper.ids = [paper.doi if paper.doi and paper.doi not in self._by_id else _made_up_id(paper)]
            return self.append(paper, title)
        self.repeats += 1
        _complete(self.papers[number], paper)
        self._index(number, paper, title)
        return number

    def append(self, paper: Paper, title: bytes | None = None) -> int:
        """Add a paper as one of its own, whatever it resembles."""
        self.papers.append(paper)
        self._index(len(self.papers) - 1, paper, title or title_key(paper.title))
        return len(self.papers) - 1

    def _index(self, number: int, paper: Paper, title: bytes) -> None:
        for each in paper.ids:
            self._by_id.setdefault(each, number)
        for alike in *(self._by_doi[doi] for doi in paper.dois()), self._by_title[title, paper.year]:
            if len(alike) < MOST_ALIKE and number not in alike:
                alike.append(number)

    def _find(self, paper: Paper, title: bytes) -> int | None:
        for each in paper.ids or [_made_up_id(paper)]:
            if each in self._by_id and (
                each in paper.ids[:1] or not _same_database(self.papers[self._by_id[each]], paper)
            ):
                return self._by_id[each]
        with_doi = list(dict.fromkeys(number for doi in paper.dois() for number in self._by_doi.get(doi, [])))
        years = (paper.year, paper.year - 1, paper.year + 1) if paper.year and len(title) >= TELLING_TITLE else ()
        with_title = [number for year in years for number in self._by_title.get((title, year), [])]
        matches = [
            *(number for number in with_doi if title_key(self.papers[number].title) == title),
            *(number for number in with_doi if len(with_doi) == 1 and _doi_is_enough(self.papers[number], paper)),
            *(number for number in with_title if _title_is_enough(self.papers[number], paper)),
        ]
        return matches[0] if matches else None


def _same_database(one: Paper, other: Paper) -> bool:
    """Say whether one database lists the two under different ids."""
    own = other.ids[0] if other.ids else ""
    return own not in one.ids and database_of(own) is not None and database_of(own) in map(database_of, one.ids)


def _differ(one: object, other: object) -> bool:
    return bool(one and other and one != other)


def _authors_differ(one: Paper, other: Paper) -> bool:
    return _differ(*(surname_key(paper.authors[0]) if paper.authors else "" for paper in (one, other)))


def _doi_is_enough(one: Paper, other: Paper) -> bool:
    """The chapters of a book, or the abstracts of a meeting, may share a DOI. A translated title differs too."""
    if _same_database(one, other) or (_authors_differ(one, other) and _differ(one.page, other.page)):
        return False
    words = [set(re.findall(r"\w+", fold(paper.title))) for paper in (one, other)]
    alike = 2 * len(words[0] & words[1]) > min(map(len, words)) or not all(words)
    return alike or (
        bool(one.authors and other.authors) and not _authors_differ(one, other) and not _differ(one.page, other.page)
    )


def _title_is_enough(one: Paper, other: Paper) -> bool:
    """A talk and its journal version may share title, year and authors."""
    if _differ(one.doi, other.doi) or _differ(one.volume, other.volume) or _authors_differ(one, other):
        return False
    if one.year != other.year:  # One database may give the year in which it came online.
        is_in_one_place = one.volume and one.page and (one.volume, one.page) == (other.volume, other.page)
        is_in_one_venue = one.venue and fold(one.venue) == fold(other.venue) and not _differ(one.page, other.page)
        return bool(is_in_one_place or is_in_one_venue) and not _same_database(one, other)
    return not _same_database(one, other) or (one.venue, one.volume, one.page) == (
        other.venue,
        other.volume,
        other.page,
    )


def _complete(paper: Paper, repeat: Paper) -> None:
    paper.ids = list(dict.fromkeys([*paper.ids, *repeat.ids]))
    for name in "doi", "title", "abstract", "year", "venue", "volume", "page", "document_type", "authors":
        setattr(paper, name, getattr(paper, name) or getattr(repeat, name))
    paper.other_dois = tuple(dict.fromkeys(doi for doi in (*paper.other_dois, *repeat.dois()) if doi != paper.doi))
    paper.places = (*paper.places, *repeat.places)
    paper.terms = repeat.terms | paper.terms
    if repeat.references and repeat.references != paper.references:
        paper.references = "\n".join(dict.fromkeys([*paper.reference_list(), *repeat.reference_list()])).encode()


def _made_up_id(paper: Paper) -> str:
    """Return an id for a paper that has none, the same in every export of it."""
    facts = paper.title, paper.year, paper.authors[:1], paper.venue, paper.volume, paper.page, paper.doi
    return "paper-" + hashlib.sha256(repr(facts).encode()).hexdigest()[:12]
