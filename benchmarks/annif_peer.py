"""Annif's keywords, from its two backends that need no download. It is run by its command, as its users do."""

from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from commands import run_command
from labelled import SEPARATOR, Labelled

from happygraph.core.compiled import Mask

BACKENDS = "omikuji", "mllm"
PROJECT = "[{0}]\nname={0}\nbackend={0}\nlanguage=en\nanalyzer=snowball(english)\nvocab=keywords\n"
BONSAI = "ngram=2\ncluster_balanced=False\ncluster_k=100\nmax_depth=3\n"
Suggestions = dict[int, dict[str, float]]  # For each blank's row, the score of each keyword.


class AnnifRun(NamedTuple):
    seconds: float  # Of training and suggesting.
    suggestions: Suggestions


def run_annif(
    command: Path, graph: Labelled, known: Mask, form: Callable[[str], str], folder: Path
) -> dict[str, AnnifRun]:
    """Keywords with one `form` are merged for it, which helps it as joining them helps us."""
    _write_project(graph, known, form, folder)

    def seconds(*words: str) -> float:
        return run_command(command, *words, "-v", "ERROR", cwd=folder, env={"NLTK_DATA": str(folder)}).seconds

    seconds("load-vocab", "keywords", "vocabulary.tsv", "--language", "en")
    runs = {}
    for backend in BACKENDS:
        taken = seconds("train", backend, "known.tsv")
        taken += seconds("index", backend, "blanks", "--limit", "30", "--suffix", f".{backend}")
        files = folder.glob(f"blanks/*.{backend}")
        lines = {int(file.stem): [line.split("\t") for line in file.read_text("utf-8").splitlines()] for file in files}
        runs[backend] = AnnifRun(taken, {row: {cells[1]: float(cells[-1]) for cells in lines[row]} for row in lines})
    return runs


def _write_project(graph: Labelled, known: Mask, form: Callable[[str], str], folder: Path) -> None:
    keywords = [[*filter(form, value.lower().split(SEPARATOR))] for value in graph.truth * known]
    spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for keyword in (keyword for own in keywords for keyword in own):
        spellings[form(keyword)][" ".join(keyword.split())] += 1
    uris = {key: f"<urn:keyword:{number}>" for number, key in enumerate(spellings)}
    vocabulary = (f"{uris[key]}\t{counts.most_common(1)[0][0]}\n" for key, counts in spellings.items())
    (folder / "vocabulary.tsv").write_text("".join(vocabulary), "utf-8")
    (folder / "projects.cfg").write_text(PROJECT.format("omikuji") + BONSAI + PROJECT.format("mllm"))
    (folder / "blanks").mkdir()
    with (folder / "known.tsv").open("w", encoding="utf-8") as file:
        for row, (paper, own) in enumerate(zip(graph.rows, keywords, strict=True)):
            text = " ".join(". ".join(paper[name] for name in graph.texts).split())
            if own:
                file.write(f"{text}\t{' '.join(uris[form(keyword)] for keyword in own)}\n")
            else:
                (folder / "blanks" / f"{row}.txt").write_text(text, "utf-8")
    # Empty tables let its sentence splitter run without a download.
    (tables := folder / "tokenizers/punkt_tab/english").mkdir(parents=True)
    for name in "collocations.tab", "sent_starters.txt", "abbrev_types.txt", "ortho_context.tab":
        (tables / name).touch()


def blend(runs: dict[str, AnnifRun], omikuji_share: float) -> dict[int, list[str]]:
    """Rank by the weighted mean of both backends' scores, as Annif's own ensemble does."""
    ranked = {}
    for row in runs["omikuji"].suggestions:
        scores: defaultdict[str, float] = defaultdict(float)
        for backend, share in zip(BACKENDS, (omikuji_share, 1 - omikuji_share), strict=True):
            for keyword, score in runs[backend].suggestions[row].items() if share else ():
                scores[keyword] += share * score
        ranked[row] = sorted(scores, key=scores.__getitem__, reverse=True)
    return ranked
