"""What can be told only from all records together: how a file parts its lists, which are outdated, and false ids."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from .citations import surname_key, title_key
from .identifiers import database_of
from .keywords import clean_keywords, has_comma_lists, split_at_commas
from .paper import KEYWORD_LISTS, TERM_LISTS, Paper

_WITHOUT_COMMA_LISTS = {"WOS:", "2-s2.0-", "W", "lens"}


def records_of(path: Path, papers: Iterable[Paper]) -> list[Paper]:
    """Return one file's records, each with its place in the file."""
    records = list(papers)
    doubtful = [
        record
        for record in records
        if record.revised is None and not (record.ids and database_of(record.ids[0]) in _WITHOUT_COMMA_LISTS)
    ]
    for name in TERM_LISTS:
        listed = [record.terms for record in doubtful if name in record.terms]
        is_usual = has_comma_lists([terms[name] for terms in listed])
        for terms in listed:
            if len(terms[name]) == 1 and len(parts := split_at_commas(terms[name][0])) > (1 if is_usual else 3):
                terms[name] = clean_keywords(parts)
    for number, record in enumerate(records):
        keywords = next(filter(None, map(record.terms.get, KEYWORD_LISTS)), ())
        record.places = (record.places[0]._replace(path=path, number=number, keywords=keywords),)
    return records


def latest_revisions(records: Iterable[Paper]) -> tuple[list[Paper], list[str], int]:
    """Return the records without those that PubMed has revised or deleted; the deleted ids; and how many were revised.

    A revision has a later date, or else comes later. PubMed numbers its files in order.
    """
    kept: dict[object, Paper] = {}
    deleted: dict[str, None] = {}
    revised = 0
    for number, record in enumerate(records):
        if record.revised is None:
            kept[number] = record
        elif record.is_deletion:
            kept.pop(record.ids[0], None)
            deleted[record.ids[0]] = None
        elif earlier := kept.get(record.ids[0]):
            revised += 1
            latest = earlier if earlier.revised and record.revised and earlier.revised > record.revised else record
            latest.places = (*earlier.places, *record.places)
            kept[record.ids[0]] = latest
        else:
            kept[record.ids[0]] = record
            deleted.pop(record.ids[0], None)
    return list(kept.values()), list(deleted), revised


def drop_shared_ids(records: Iterable[Paper]) -> list[str]:
    """An id that different papers share identifies none. Take it from them all, and return those ids."""
    holders: defaultdict[str, list[Paper]] = defaultdict(list)
    for record in records:
        for each in record.ids[:1]:
            holders[each].append(record)
    shared = [each for each, found in holders.items() if _is_placeholder(each) or _are_different(found)]
    for each in shared:
        for record in holders[each]:
            record.ids.remove(each)
    return shared


def _is_placeholder(paper_id: str) -> bool:
    return paper_id.rpartition(":")[2].lower() in ("0", "", "na", "n/a", "null", "none", "-")


def _are_different(records: list[Paper]) -> bool:
    """One paper's title may have been corrected, so something else must differ too."""
    if len(records) == 1:
        return False
    titles = {title_key(record.title) for record in records if record.title}
    facts = (
        (surname_key(record.authors[0]) if record.authors else "", record.doi, record.page, record.abstract[:40])
        for record in records
    )
    return len(titles) > 2 or (len(titles) == 2 and any(len(set(each) - {""}) > 1 for each in zip(*facts, strict=True)))
