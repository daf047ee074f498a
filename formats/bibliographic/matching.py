"""From references to links. Each reference costs a few look-ups, however many papers there are."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...core.compiled import Ints
from ...core.progress import progress
from .citations import fold, segments, surname_key, title_key
from .paper import Paper
from .title_filter import LONGEST_TITLE, TitleFilter

BY_ID, BY_DOI, BY_PAGE, BY_TITLE = WAYS = "cited_by_id", "cited_by_doi", "cited_by_page", "cited_by_title"
DOUBTFUL, OUTSIDE = "doubtful_references", "outside_references"
TITLE_START = 8  # Letters by which titles are looked up. A shorter title is not matched.
TITLE_WITHOUT_AUTHOR = 35  # A shorter one also needs its first author.
LONGEST_NAME = 24
MOST_ALIKE = 20  # Papers under one key. A key that so many share decides nothing.

_DOI = re.compile(r"10\.\d{4,9}/[^\s,\]]+")
# As in "(2020)", ", 2020," and ". 2020;". Starting with the digit lets the search skip all letters.
_YEAR = re.compile(r"([12]\d{3})(?:(?<=\(....)\)|(?:(?<=, ....)|(?<=^....))(?:,|$)|(?<=\. ....)[ ;.])")
_WOS_PLACE = re.compile(r", V(\w+), (?:[Pp]|ARTN )(\w+)")
_SCOPUS_PLACE = re.compile(r", (\d+)(?: \([^()]*\)|, [\w -]{1,12})?, pp?\. (\w+)")
_VANCOUVER_PLACE = re.compile(r";(\d+)(?:\([^()]*\))?:(\w+)")


class Citations(NamedTuple):
    sources: Ints  # (links,): numbers of papers.
    targets: Ints
    counts: dict[str, int]  # References by how they matched, or why they did not.


def match_references(papers: Sequence[Paper]) -> Citations:
    index = PaperIndex(papers)
    counts: Counter[str] = Counter()
    links: list[int] = []
    for number, paper in enumerate(papers):
        if number % 1_000 == 0:
            progress("Matching references", number, len(papers))
        cited = set()
        for way, target in index.matches(paper.reference_list()):
            counts[DOUBTFUL if target == number else way] += 1
            cited.add(target)
        links += [end for target in sorted(cited - {number, -1}) for end in (number, target)]
    return citations_of(links, counts)


def citations_of(links: list[int], counts: Counter[str]) -> Citations:
    """`links` has the source and then the target of each."""
    sources, targets = np.array(links, np.int32).reshape(-1, 2).T
    return Citations(sources, targets, {name: counts[name] for name in (*WAYS, DOUBTFUL, OUTSIDE)})


class PaperIndex:
    def __init__(self, papers: Sequence[Paper]) -> None:
        self.papers = papers
        self.surnames = [surname_key(paper.authors[0]) if paper.authors else "" for paper in papers]
        self.by_id = {each: number for number, paper in enumerate(papers) for each in paper.ids}
        self.by_key: defaultdict[object, list[int]] = defaultdict(list)
        self.years_at: defaultdict[tuple[str, str], set[str]] = defaultdict(set)  # By volume and page.
        self.surnames_at: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
        self.titles = set()
        for number, paper in enumerate(papers):
            title = title_key(paper.title)
            place = place_of(paper.volume, paper.page)
            if len(title) >= TITLE_START:
                self.titles.add(title)
            self.years_at[place].update(map(str, _around({paper.year or 0})))
            self.surnames_at[place].add(self.surnames[number])
            for key in *paper.dois(), (paper.year, title), (paper.year, self.surnames[number], *place):
                if len(self.by_key[key]) < MOST_ALIKE:
                    self.by_key[key].append(number)
        self.title_starts = {title[:TITLE_START] for title in self.titles}
        self.title_filter = TitleFilter(self.titles)

    def matches(self, references: list[str]) -> list[tuple[str, int]]:
        """Return how each reference matched or why it did not, and its paper or -1."""
        return list(map(self._find, references, self.title_filter.passes("\n".join(references))))

    def _find(self, reference: str, has_title: bool) -> tuple[str, int]:
        if (named := cited_id(reference)) in self.by_id:
            return BY_ID, self.by_id[named]
        dois = []
        doubtful = False
        if "10." in reference:
            dois = cited_dois(reference)
            with_doi = {number for doi in dois for number in self._with_doi(doi)}
            if len(with_doi) == 1:
                return BY_DOI, with_doi.pop()
            doubtful = bool(with_doi)
        for way in (BY_TITLE, BY_PAGE) if has_title else (BY_PAGE,):
            if found := self._by_title(reference) if way == BY_TITLE else self._by_page(reference):
                fitting = [number for number in set(found) if not dois or self._may_have(number, dois)]
                if len(fitting) == 1:
                    return way, fitting[0]
                doubtful = True
        return DOUBTFUL if doubtful else OUTSIDE, -1

    def _with_doi(self, doi: str) -> list[int]:
        return self.by_key.get(doi) or self.by_key.get(doi.removesuffix(")"), [])

    def _may_have(self, number: int, dois: list[str]) -> bool:
        """References often cut a DOI short, which is no contradiction."""
        owns = self.papers[number].dois()
        return not owns or any(own.startswith(doi) or doi.startswith(own) for doi in dois for own in owns)

    def _by_title(self, reference: str) -> list[int]:
        """Try each stretch between two punctuation marks that starts as some title does."""
        parts = segments(reference)
        letters = b"".join(parts)
        cuts = [0, *accumulate(map(len, parts))]
        found = []
        for place, start in enumerate(cuts):
            if letters[start : start + TITLE_START] not in self.title_starts:
                continue
            for end in cuts[place + 1 : place + LONGEST_TITLE]:
                if (title := letters[start:end]) in self.titles:
                    years = cited_years(reference)
                    titled = self._in_years(years, title) or [
                        number for number in self._in_years(_around(years), title) if self._has_place(number, reference)
                    ]
                    found += [number for number in titled if self._title_suffices(number, title, parts[:place])]
        return found

    def _in_years(self, years: set[int], *key: object) -> list[int]:
        return [number for year in years for number in self.by_key.get((year, *key), ())]

    def _has_place(self, number: int, reference: str) -> bool:
        """A year may be off by one, but a talk also has the title and the authors of next year's article."""
        paper = self.papers[number]
        place = list(filter(None, (paper.volume.lower(), paper.page.lower())))
        words = re.findall(r"\w+", fold(reference))
        is_there = (
            all(part in words for part in place)
            if place
            else bool(paper.venue) and fold(paper.venue) in fold(reference)
        )
        return is_there and self.surnames[number] in fold(reference)

    def _title_suffices(self, number: int, title: bytes, before: list[bytes]) -> bool:
        """After other long text, a title is that of the book or the proceedings that hold the cited paper."""
        if (surname := self.surnames[number]) and surname.encode() in b"".join(before):
            return True
        return len(title) >= TITLE_WITHOUT_AUTHOR and all(len(part) <= LONGEST_NAME for part in before)

    def _by_page(self, reference: str) -> list[int]:
        place, terse = cited_place(reference)
        if not place:
            return []
        if not any(map(reference.__contains__, self.years_at.get(place, ()))):
            return []
        first_author = reference.partition(",")[0]
        if not any(map(fold(first_author).replace("'", "").__contains__, self.surnames_at[place])):
            return []  # Most end here, before the slower steps.
        surname = surname_key(first_author)
        years = cited_years(reference)
        found = self._in_years(years, surname, *place) or self._in_years(_around(years), surname, *place)
        # Where articles go by number, each starts on page 1, so there the title must agree too.
        return [
            number for number in found if surname and (terse or place[1] != "1" or self._has_title(number, reference))
        ]

    def _has_title(self, number: int, reference: str) -> bool:
        words = set(re.findall(r"\w{4,}", fold(self.papers[number].title)))
        return len(words.intersection(re.findall(r"\w{4,}", fold(reference)))) > 0.7 * len(words)


def cited_id(reference: str) -> str:
    first_word, _, rest = reference.partition(" ")
    return first_word if not rest or first_word.startswith("PMID:") else ""


def cited_dois(reference: str) -> list[str]:
    return [doi.rstrip(".;").lower() for doi in _DOI.findall(reference)]


def place_of(volume: str, page: str) -> tuple[str, str]:
    return volume.lower(), page.lower().lstrip("0")


def cited_place(reference: str) -> tuple[tuple[str, str] | None, bool]:
    """Return the volume and the page, and whether they are in the style of Web of Science, which gives no title."""
    terse = _WOS_PLACE.search(reference)
    match = terse or _SCOPUS_PLACE.search(reference) or _VANCOUVER_PLACE.search(reference)
    return place_of(match[1], match[2]) if match else None, bool(terse)


def cited_years(reference: str) -> set[int]:
    return set(map(int, _YEAR.findall(reference)))


def _around(years: set[int]) -> set[int]:
    return {year + step for year in years for step in (-1, 0, 1)}
