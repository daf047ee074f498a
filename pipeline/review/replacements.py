"""Keywords that the thesaurus excludes or merges, also where the predictions were made before it said so."""

from pathlib import Path

from ...core.text.forms import fold_spelling
from ...formats.decoding import InputFile
from ...formats.vocabularies.editing import change_replacement
from ...formats.vocabularies.thesaurus import read_thesaurus


class Replacements:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._terms = self._read()

    def of(self, value: str) -> str:
        """Return what stands in its place, or an empty text if it is excluded."""
        return self._terms.get(fold_spelling(value), value) if self._terms else value

    def change(self, label: str, term: str, undo: bool) -> None:
        change_replacement(self.path, label, term, undo)
        self._terms = self._read()

    def _read(self) -> dict[str, str]:
        synonyms, dropped = read_thesaurus(InputFile(self.path)) if self.path.exists() else ({}, [])
        return {fold_spelling(label): term for label, term in (synonyms | dict.fromkeys(dropped, "")).items()}
