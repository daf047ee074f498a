"""What a generated vocabulary of the size of MeSH adds to a run."""

import random
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from commands import COMMAND, run_command
from measure import isolated, median_of, row, table, timed
from papers import spelled, write_papers

TERMS = 30_000
LABELS = 250_000
PAPERS = 5_000
Term = tuple[int, list[str]]  # The number of its broader term, and its labels.
_DATE = "<DateCreated>\n <Year>1999</Year>\n <Month>01</Month>\n <Day>01</Day>\n</DateCreated>\n"
_QUALIFIER = """   <AllowableQualifier>
    <QualifierReferredTo>
     <QualifierUI>Q000031</QualifierUI>
      <QualifierName>
      <String>a qualifier</String>
      </QualifierName>
    </QualifierReferredTo>
    <Abbreviation>AQ</Abbreviation>
   </AllowableQualifier>
"""


def _terms() -> list[Term]:
    dice = random.Random(0)

    def label() -> str:
        words = [spelled(int(50_000 ** dice.random()) + 100).capitalize() for _ in range(dice.choice([2, 2, 3, 4]))]
        return dice.choice([" ", " ", ", ", "-"]).join(words)

    sizes = [LABELS // TERMS + (term < LABELS % TERMS) for term in range(TERMS)]
    return [(term // 5, [label() for _ in range(size)]) for term, size in enumerate(sizes)]


def _turtle(terms: list[Term]) -> Iterator[str]:
    yield "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
    for number, (broader, (name, *others)) in enumerate(terms):
        labels = ", ".join(f'"{label}"@en' for label in others)
        yield f'<t{number}> a skos:Concept; skos:broader <t{broader}>; skos:prefLabel "{name}"@en;\n'
        yield f"    skos:altLabel {labels} .\n"


def _mesh(terms: list[Term]) -> Iterator[str]:
    """With qualifiers and dates, which make up most of the real file."""
    places = ["A0"]
    yield "<DescriptorRecordSet>\n"
    for number, (broader, labels) in enumerate(terms):
        places += [f"{places[broader]}.{number}"] * (number > 0)
        yield f"<DescriptorRecord>\n<DescriptorName>\n<String>{labels[0]}</String>\n</DescriptorName>\n{3 * _DATE}"
        yield f"<AllowableQualifiersList>\n{22 * _QUALIFIER}</AllowableQualifiersList>\n"
        yield f"<TreeNumberList>\n<TreeNumber>{places[number]}</TreeNumber>\n</TreeNumberList>\n"
        yield f"<ConceptList>\n<Concept>\n<ScopeNote>{'a note ' * 100}</ScopeNote>\n<TermList>\n"
        for label in labels:
            yield '<Term ConceptPreferredTermYN="N" IsPermutedTermYN="N" LexicalTag="NON" RecordPreferredTermYN="N">\n'
            yield f"<TermUI>T000001</TermUI>\n<String>{label}</String>\n{_DATE}"
            yield "<ThesaurusIDlist>\n<ThesaurusID>NLM (1975)</ThesaurusID>\n</ThesaurusIDlist>\n</Term>\n"
        yield "</TermList>\n</Concept>\n</ConceptList>\n</DescriptorRecord>\n"
    yield "</DescriptorRecordSet>\n"


def _write(folder: Path) -> tuple[float, list[str]]:
    terms = _terms()
    for name, lines in ("terms.ttl", _turtle(terms)), ("mesh.xml", _mesh(terms)):
        with (folder / name).open("w") as file:
            file.writelines(lines)
    return timed(lambda: write_papers(folder, PAPERS))


def vocabulary(options: Namespace) -> None:
    title = f"`solve --balanced` on {PAPERS:,} papers, with {TERMS:,} terms and {LABELS:,} labels"
    table(title, "vocabulary", "MB", "time, peak")
    with tempfile.TemporaryDirectory() as scratch:
        solve = COMMAND, "solve", *isolated(_write, Path(scratch)).quality, "--balanced"
        for path in None, Path(scratch, "terms.ttl"), Path(scratch, "mesh.xml"):
            flags = ["--vocabulary", path] if path else []
            _compiling, *runs = (run_command(*solve, *flags) for _ in range(1 + options.repeats))
            row(path.name if path else "none", path.stat().st_size // 10**6 if path else "", median_of(runs))
