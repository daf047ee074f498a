"""Which known values are one: the forms of a keyword, and then what the user's terminology says."""

import numpy as np

from ..graph.values import Encoded, merge_codes
from ..text.keywords import Names, join_keywords, names_of, own_names
from ..text.tokens import Tokens
from .rules import ValueRules, apply_terminology
from .terminology import Terminology


def join_values(
    encoded: Encoded, texts: Tokens | None, exact: bool, terminology: Terminology | None
) -> tuple[Encoded, Names | None, ValueRules | None]:
    """Only lists are keywords. As single values, "Art" and "Arts" may be two departments."""
    any_form = encoded.is_list and not exact and bool(encoded.values)
    joined = encoded
    groups = np.arange(len(encoded.values))
    names = None
    if any_form:
        keys, abbreviations = join_keywords(encoded.values, texts)
        joined, groups = merge_codes(encoded, keys)
        names = names_of(encoded.values, keys, groups, abbreviations) if texts or terminology else None
    elif texts or terminology:
        names = own_names(encoded.values)
    if not (terminology and names):
        return joined, names, None
    language = texts.vocabulary.language_code() if texts and terminology.concepts else None
    joined, names, rules = apply_terminology(encoded, groups, names, terminology, language, any_form)
    return joined, names, rules
