"""The one way in for the user's terminology. Each file's format is told by its content."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...core.errors import InputError
from ...core.progress import progress
from ...core.terms.terminology import Concept, Terminology
from ..decoding import InputFile
from ..xml import root_name
from . import annif, mesh, plain_list, skos
from .thesaurus import read_thesaurus

_TURTLE = re.compile(r"(?im)^\s*(?:@prefix\s|@base\s|prefix\s+[\w.-]*:\s*<|base\s+<|<\w+:[^<>\s]+>[ \t]+<\w+:/)")
_SAVE_IT = "Save it as UTF-8."


def read_terminology(
    thesaurus: Path | None = None,
    vocabulary: Path | None = None,
    exclude_from: Path | None = None,
    excluded: Sequence[str] = (),
) -> Terminology:
    synonyms, dropped = read_thesaurus(_opened(thesaurus)) if thesaurus else ({}, [])
    dropped += plain_list.read_exclusions(_opened(exclude_from)) if exclude_from else []
    in_files = Terminology(synonyms, dropped, _read_vocabulary(_opened(vocabulary)) if vocabulary else None)
    # Of what they say, so that a file that was only moved or saved again has not changed.
    digest = hashlib.sha256(repr(in_files).encode()).hexdigest()[:16] if in_files else None
    return replace(in_files, excluded=[*dropped, *(value.strip() for value in excluded)], digest=digest)


def _opened(path: Path) -> InputFile:
    progress(f"Reading {path.name}")
    return InputFile(path, advice=_SAVE_IT)


def _read_vocabulary(file: InputFile) -> dict[str, Concept]:
    if _TURTLE.search(file.head_text):
        concepts = skos.read_turtle(file)
    elif annif.is_tsv(file):
        concepts = annif.read_tsv(file)
    elif (root := root_name(file)) == "RDF":
        concepts = skos.read_rdf_xml(file)
    elif root == "DescriptorRecordSet":
        concepts = mesh.read(file)
    elif annif.is_csv(file):
        concepts = annif.read_csv(file)
    else:
        concepts = plain_list.read_terms(file)
    if not concepts:
        raise InputError(f"{file} holds no term, so nothing could be predicted. {plain_list.VOCABULARY_FORMATS}")
    return concepts
