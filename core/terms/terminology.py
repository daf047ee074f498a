"""What the user's thesaurus, exclusions and vocabulary say, whatever their files looked like."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

ANY_LANGUAGE = ""


@dataclass(slots=True)
class Concept:
    """A term of a controlled vocabulary. Labels go by the code of their language, such as `en`."""

    preferred: dict[str, str] = field(default_factory=dict)
    others: dict[str, list[str]] = field(default_factory=dict)  # Also those of the deprecated terms that it replaces.
    broader: list[str] = field(default_factory=list)  # Ids of concepts.

    def add_other(self, language: str, label: str) -> None:
        self.others.setdefault(language, []).append(label)


@dataclass(frozen=True)
class Terminology:
    synonyms: Mapping[str, str] = field(default_factory=dict)  # The preferred term of each, after any chain.
    excluded: Sequence[str] = ()
    concepts: Mapping[str, Concept] | None = None  # By id. If there are any, nothing else may be predicted.
    digest: str | None = None  # Of the files, so that a job can tell when one has changed.

    def __bool__(self) -> bool:
        return bool(self.synonyms or self.excluded or self.concepts)
