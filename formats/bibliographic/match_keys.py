"""Short keys that a paper shares with its repeats and with the references to it: the blocking of record linkage.

They only find candidates among papers that are too many to read. `Collection` and `PaperIndex` then judge those.
Stored keys are compared with new ones, so a change to them needs a new `VERSION`, and a load that makes
those of older versions anew.
"""

import re
from hashlib import blake2b

from .citations import segments, surname_key, title_key
from .matching import TITLE_START, cited_dois, cited_id, cited_place, cited_years, place_of
from .paper import Paper

VERSION = "v1"
TITLE_LETTERS = 32
_SOFT_BOUNDARY = re.compile(r":| [-\u2013\u2014] ")  # A reference may have a full stop there.


def paper_keys(paper: Paper) -> set[str]:
    facts = [f"id {each}" for each in paper.ids] + [f"doi {doi}" for doi in paper.dois()]
    if paper.authors and (paper.volume or paper.page):
        facts.append(f"place {surname_key(paper.authors[0])} {place_of(paper.volume, paper.page)}")
    if paper.year:
        titles = {
            title_key(paper.title),
            *_telling(paper.title)[:1],
            *_telling(_SOFT_BOUNDARY.sub(".", paper.title))[:1],
        }
        years = range(paper.year - 1, paper.year + 2)
        facts += [_title_fact(title, year) for title in titles if len(title) >= TITLE_START for year in years]
    return set(map(_key, facts))


def id_key(paper_id: str) -> str:
    return _key(f"id {paper_id}")


def reference_keys(reference: str) -> list[str]:
    named = cited_id(reference)
    keys = [id_key(named)] if named else []
    if named == reference and "10." not in reference:
        return keys
    facts = [f"doi {form}" for doi in cited_dois(reference) for form in {doi, doi.removesuffix(")")}]
    place, is_terse = cited_place(reference)
    if place:
        facts.append(f"place {surname_key(reference.partition(',')[0])} {place}")
    if not (is_terse and place and place[0][:1].isdigit()):  # ", VLDB, pp" only looks terse.
        facts += [_title_fact(title, year) for year in cited_years(reference) for title in _telling(reference)]
    return keys + list(map(_key, facts))


def has_identifier(reference: str) -> bool:
    return bool(cited_id(reference) or ("10." in reference and cited_dois(reference)))


def _telling(text: str) -> list[bytes]:
    """Return the stretches between punctuation with which a title could be found."""
    return [part for part in segments(text) if len(part) >= TITLE_START]


def _title_fact(letters: bytes, year: int) -> str:
    return f"title {year} {letters[:TITLE_LETTERS]!r}"


def _key(fact: str) -> str:
    return blake2b(fact.encode(errors="replace"), digest_size=6).hexdigest()
