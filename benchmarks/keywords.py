"""Keywords from files: many generated papers beside an earlier release, and real ones beside Annif."""

import csv
import gzip
import tempfile
from argparse import Namespace
from pathlib import Path

from commands import COMMAND, median_of, run_command
from graphs import stays_known
from measure import Measured, isolated, row, table, timed
from papers import write_papers

# The better of Annif's two backends on these papers. The other, MLLM, would add to its time.
ANNIF_PROJECT = """[keywords]
name=keywords
language=en
backend=omikuji
analyzer=snowball(english)
vocab=keywords
ngram=2
cluster_balanced=False
cluster_k=100
max_depth=3
"""


def _write(folder: Path, papers: int) -> tuple[float, list[str]]:
    return timed(lambda: write_papers(folder, papers))


def papers(options: Namespace) -> None:
    count = options.nodes // 10
    table(f"{count:,} papers with abstracts and keyword lists, from files", "command", "time, peak", "precision")
    with tempfile.TemporaryDirectory() as scratch:
        commands = {"solve": [COMMAND], "solve --new-values": [COMMAND, "--new-values"]}
        commands |= {"the other release": [options.release]} if options.release else {}
        runs: dict[str, list[Measured]] = {name: [] for name in commands}
        for size, repeats in (2_000, 1), (count, options.repeats):  # The first compiles.
            arguments = [*isolated(_write, Path(scratch), size).quality, "--output", Path(scratch, "out.csv"), "--json"]
            for _ in range(repeats):
                for name, (command, *flags) in commands.items():
                    runs[name].append(run_command(command, "solve", *arguments, *flags))
        for name, (_, *found) in runs.items():
            row(name, median_of(found), f"{found[0].quality['accuracy']['expected']:.1%}")


def annif(options: Namespace) -> None:
    table("Half of the keyword lists known, once", "papers", "ours", "Annif: training, suggesting", "÷ ours")
    for nodes in (path for folder in options.data for path in sorted(folder.glob("*/nodes.csv*"))):
        with (gzip.open if nodes.suffix == ".gz" else open)(nodes, "rt", encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        is_chosen = not options.only or any(map(nodes.parent.match, options.only))
        if not (options.annif and is_chosen and "abstract" in rows[0] and any(";" in r["attribute"] for r in rows)):
            continue
        for paper, is_known in zip(rows, stays_known([paper["id"] for paper in rows], 1, 0.5), strict=True):
            paper["attribute"] *= bool(is_known)
        with tempfile.TemporaryDirectory() as scratch:
            ours = _ours(rows, next(nodes.parent.glob("edges.csv*")), Path(scratch))
            training, suggesting = _annif(options.annif, rows, Path(scratch))
        ratio = (training + suggesting) / ours.seconds
        row(nodes.parent.name, ours, f"{training:.1f} s, {suggesting:.1f} s", f"{ratio:.1f}×")


def _ours(rows: list[dict[str, str]], edges: Path, folder: Path) -> Measured:
    with (folder / "nodes.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    flags = "--nodes", folder / "nodes.csv", "--separator", ";", "--text", "title", "--text", "abstract"
    return [run_command(COMMAND, "solve", edges, *flags, "--output", folder / "out.csv") for _ in range(2)][1]


def _annif(command: str, rows: list[dict[str, str]], folder: Path) -> tuple[float, float]:
    def keywords(paper: dict[str, str]) -> list[str]:
        return [keyword.strip().lower() for keyword in paper["attribute"].split(";") if keyword.strip()]

    uris = {keyword: f"<urn:keyword:{n}>" for n, keyword in enumerate({k for paper in rows for k in keywords(paper)})}
    (folder / "projects.cfg").write_text(ANNIF_PROJECT)
    (folder / "vocabulary.tsv").write_text("".join(f"{uri}\t{keyword}\n" for keyword, uri in uris.items()))
    (folder / "blanks").mkdir()
    with (folder / "known.tsv").open("w") as known:
        for number, paper in enumerate(rows):
            text = " ".join(f"{paper['title']}. {paper['abstract']}".split())
            if keywords(paper):
                known.write(f"{text}\t{' '.join(uris[keyword] for keyword in keywords(paper))}\n")
            else:
                (folder / "blanks" / f"{number}.txt").write_text(text)
    # Empty tables let its sentence splitter run without a download.
    (tables := folder / "tokenizers/punkt_tab/english").mkdir(parents=True)
    for name in "collocations.tab", "sent_starters.txt", "abbrev_types.txt", "ortho_context.tab":
        (tables / name).touch()

    def seconds(*words: str) -> float:
        return run_command(command, *words, cwd=folder, env={"NLTK_DATA": str(folder)}).seconds

    seconds("load-vocab", "keywords", "vocabulary.tsv", "--language", "en")
    return seconds("train", "keywords", "known.tsv"), seconds("index", "keywords", "blanks", "--limit", "5")
