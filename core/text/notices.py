"""Telling errata, editorials and other notices from papers. They have no subject of their own to give keywords to."""

import re
from typing import Any

# As the databases call them. A paper that was retracted is still a paper.
_TYPES = re.compile(
    r"(published )?errat(um|a)|corrections?(, addition)?|corrigendum|retraction( of publication| notice)?"
    r"|expression of concern|editorial( material)?|news( item)?|biographical[- ]item|item about an individual|obituary"
    r"|book[- ]review|conference review|paratext|peer[- ]review|journal[- ](issue|volume)|comment"
)
_HEADINGS = (
    r"errat(um|a)|corrigend(um|a)|addend(um|a)|((author|publisher)('?s'?)? )?corrections?|retraction( not(ic)?e)?"
    r"|notice of (retraction|removal|withdrawal)|(editorial )?expression of concern|(guest )?editorial( note)?"
    r"|editor'?s'? note|letter to the editors?|obituary|in memoriam|book review|preface|foreword"
)
_QUOTE = "[\"'\u201c\u2018]"
# "Correction of drift" and "Response to drought" are papers, so such words need a colon or a quoted title after them.
_STARTS = [
    rf"({_HEADINGS}) *($|[:.(\[\]\u2013\u2014]|- |{_QUOTE}(?!s\b))",
    r"(errat(um|a)|corrigend(um|a)|addendum|expression of concern|retraction not(ic)?e) (to|for|of|on|regarding)\b",
    r"editorial (to|for|on)\b|guest editorial\b",
    rf"(corrections?|retraction|comments?|commentary|response) (to|for|of|on) ?(:|{_QUOTE})",
    r"(comment on|(authors?'?s?'? )?reply to|response to (the )?(comments?|letter))\b",
    r"(introduction|preface) to (the |a )?special (issue|section)",
    r"(table of contents|(author|subject) index|(front|back) (matter|cover)|editorial board|issue information)\W*$",
]
_TITLES = re.compile(rf"\W*(?:{'|'.join(_STARTS)})")
_CORRECTED_PAPER = re.compile(r"\((?:retraction of )?vol \w+, (?:pg|artn) \w+, \d{4}\)")  # Web of Science's way.


def is_notice(title: Any, document_type: Any) -> bool:
    """
    >>> [is_notice(title, None) for title in ("Correction: Owls", "Correction of drift", "Editorial boards at work")]
    [True, False, False]
    """
    if document_type:
        types = document_type if isinstance(document_type, list) else str(document_type).split(";")
        if any(_TYPES.fullmatch(str(each).strip().lower()) for each in types):
            return True
    title = (title or "").lower().replace("\u2019", "'")
    return bool(_TITLES.match(title) or (title.endswith(")") and _CORRECTED_PAPER.search(title)))
