"""Generated papers with titles, abstracts, keyword lists and citations, about as wordy and varied as real ones."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from happygraph.cli.demo.homophily import homophily_graph
from happygraph.core.compiled import Ints

FUNCTION_WORDS = "the", "of", "and", "in", "to", "a", "is", "for", "with", "that", "we", "by", "on", "as", "are", "this"
SYLLABLES = [consonant + vowel for consonant in "bcdfgklmnprstv" for vowel in "aeiou"]
WORDS = 2_000_000  # Drawn by Zipf's law, so that the vocabulary keeps growing with the papers.
TOPICS = 200
KEYWORDS = 5
TITLE_WORDS = 10
ABSTRACT_WORDS = 190
CHUNK = 10_000


def citations(papers: int) -> tuple[Ints, Ints, Ints]:
    """Return distinct links, and each paper's topic."""
    sources, targets, topics = homophily_graph(papers, TOPICS, 5, 0.6)
    return *np.unique(np.column_stack([sources, targets]), axis=0).T, topics


def spelled(number: int) -> str:
    number = number * 7_919 % 70**4 + 70**2 if number > 5_000 else number + 70**2
    word = ""
    while number:
        number, syllable = divmod(number, 70)
        word += SYLLABLES[syllable]
    return word


def paper_chunks(topics: Ints, first: int = 0, known_share: float = 0.5) -> Iterator[list[dict[str, Any]]]:
    """The papers are numbered from `first`. Of each one's five keywords, three stand in its text."""
    random = np.random.default_rng(first)
    words = np.array([*map(spelled, range(WORDS)), *FUNCTION_WORDS], object)
    for start in range(0, len(topics), CHUNK):
        own = topics[start : start + CHUNK, None].astype(np.int64)
        shape = len(own), TITLE_WORDS + ABSTRACT_WORDS
        ranks = random.zipf(1.35, shape)
        numbers = np.where(
            random.random(shape) < 0.3, 100 + own * 97 + ranks % 400, ranks + random.integers(300, size=shape)
        )
        numbers = np.where(random.random(shape) < 0.35, WORDS + random.integers(16, size=shape), numbers % WORDS)
        subjects = random.zipf(1.3, (len(own), KEYWORDS)) % 100_000
        head = words[100 + own * 97 + subjects % 400]
        keywords = np.where(subjects % 4 == 0, head, head + " " + words[(subjects * 31 + own) % 20_000])
        text = words[numbers]
        text[:, [3, 40, 90, 150]] = keywords[:, [0, 0, 1, 2]]
        text[:, 30::20] += "."
        text[:, 21::20] += ","
        for column in 0, TITLE_WORDS, *range(31, shape[1], 20):
            text[:, column] = [word.capitalize() for word in text[:, column]]
        yield [
            {
                "id": f"p{first + start + row}",
                "title": " ".join(line[:TITLE_WORDS]),
                "abstract": " ".join(line[TITLE_WORDS:]),
                "keywords": list(dict.fromkeys(listed)) if is_shown else None,
            }
            for row, (line, listed, is_shown) in enumerate(
                zip(text.tolist(), keywords.tolist(), random.random(len(own)) < known_share, strict=True)
            )
        ]


def write_papers(folder: Path, papers: int) -> list[str]:
    """Write edges.csv and nodes.csv, and return the arguments of `solve` for them."""
    sources, targets, topics = citations(papers)
    with (folder / "edges.csv").open("w") as file:
        file.write("source,target\n")
        file.writelines(f"p{source},p{target}\n" for source, target in zip(sources, targets, strict=True))
    with (folder / "nodes.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, ["id", "title", "abstract", "keywords"])
        writer.writeheader()
        for chunk in paper_chunks(topics):
            writer.writerows(paper | {"keywords": ";".join(paper["keywords"] or ())} for paper in chunk)
    files = [str(folder / "edges.csv"), "--nodes", str(folder / "nodes.csv")]
    return [*files, "--property", "keywords", "--separator", ";", "--text", "title", "--text", "abstract"]
