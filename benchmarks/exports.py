"""Reading a large export and matching its references."""

import csv
import tempfile
from argparse import Namespace
from pathlib import Path

import numpy as np
from measure import isolated, row, table, timed

from happygraph.formats.registry import read_files
from happygraph.formats.source import FileSource

REFERENCES = 40
INSIDE = 4  # Of each paper's references.
HEADER = "Authors,Title,Year,Source title,Volume,Page start,DOI,Abstract,Author Keywords,References,EID"


def write_scopus_csv(path: Path, papers: int) -> None:
    """Words follow Zipf's law, so that many titles start alike. No reference has a DOI, as in real exports."""
    random = np.random.default_rng(0)
    words = np.array(["".join(random.choice(list("aeioubcdlmnprsté"), 3 + rank % 7)) for rank in range(30_000)], object)

    def texts(count: int, length: int) -> list[str]:
        return [" ".join(line) for line in words[random.zipf(1.2, (count, length)) % len(words)]]

    works = 5 * papers  # The rest are cited, but not in the export.
    titles = texts(works, 11)
    authors = ["; ".join(f"{name.title()} A." for name in names) for names in random.choice(words, (works, 3))]
    cited_as = [
        f"{authors[work].replace(';', ',')}, {titles[work]}, Journal of {words[work % 500]}, {work % 90}, 2, "
        f"pp. {work % 977}-999, ({1990 + work % 35})"
        for work in range(works)
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER.split(","))
        for work in range(papers):
            cited = [*random.integers(papers, size=INSIDE), *random.integers(papers, works, REFERENCES - INSIDE)]
            place = 1990 + work % 35, f"Journal of {words[work % 500]}", work % 90, work % 977, f"10.5555/{work}"
            content = texts(1, 180)[0], "; ".join(texts(5, 2)), "; ".join(cited_as[each] for each in cited)
            writer.writerow([authors[work], titles[work], *place, *content, f"2-s2.0-{work}"])


def _read(path: Path) -> tuple[float, int]:
    return timed(lambda: len(read_files(FileSource(paths=(path,))).raw.sources))


def exports(options: Namespace) -> None:
    title = f"Reading and matching a Scopus CSV with {REFERENCES} references a paper, once"
    table(title, "papers", "file", "time, peak", "links found", "÷ first row")
    first = None
    for papers in options.nodes // 100, options.nodes // 10:
        with tempfile.TemporaryDirectory() as scratch:
            write_scopus_csv(path := Path(scratch, "scopus.csv"), papers)
            found = isolated(_read, path)
            first = first or found
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            row(
                f"{papers:,}",
                size,
                found,
                f"{found.quality / (INSIDE * papers):.2%}",
                f"{found.seconds / first.seconds:.1f}×",
            )
