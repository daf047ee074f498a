"""A controlled vocabulary as it reads in one language: its terms, their other labels, and what is broader."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..text.forms import fold_spelling
from .terminology import ANY_LANGUAGE, Concept


class Term(NamedTuple):
    labels: list[str]  # By which a text may name it, besides the preferred one.
    translations: list[str]  # Known values may be these, but in a text they would be false friends.
    broader: set[str]  # Preferred labels.


def choose_language(concepts: Mapping[str, Concept], of_texts: str | None, values: Sequence[str]) -> str:
    """Return the texts' language if the vocabulary has it, else that of the known values, else its main one."""
    sizes = Counter(language for concept in concepts.values() for language in concept.preferred)
    if len(sizes) > 1:
        del sizes[ANY_LANGUAGE]
    if of_texts and of_texts in sizes:
        return of_texts
    known = set(map(fold_spelling, values))
    matches = Counter(
        language
        for concept in concepts.values()
        for language, label in concept.preferred.items()
        if fold_spelling(label) in known
    )
    return max(sorted(sizes), key=lambda language: (matches[language], language == "en", sizes[language]))


def terms_in(concepts: Mapping[str, Concept], language: str) -> dict[str, Term]:
    """Return the terms by their preferred label. Concepts that share it are one term that stands in several places."""
    spelled: dict[str, str] = {}
    name_of = {}
    for concept_id, concept in concepts.items():
        label = _preferred(concept.preferred, language)
        name_of[concept_id] = spelled.setdefault(fold_spelling(label), label)
    terms: defaultdict[str, Term] = defaultdict(lambda: Term([], [], set()))
    for concept_id, concept in concepts.items():
        term = terms[name_of[concept_id]]
        for own, labels in (*((own, [label]) for own, label in concept.preferred.items()), *concept.others.items()):
            (term.labels if own in (language, ANY_LANGUAGE) else term.translations).extend(labels)
        term.broader.update(name_of[other] for other in concept.broader if other in name_of)
    return dict(terms)


def _preferred(labels: Mapping[str, str], language: str) -> str:
    return labels.get(language) or labels.get(ANY_LANGUAGE) or labels.get("en") or labels[min(labels)]
