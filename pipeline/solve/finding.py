"""Finding the node that a person means: by its id, its DOI or its title."""

import re
from typing import Any

import numpy as np

from ...core.compiled import Ints
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.dataset import Dataset
from ...core.text.forms import fold_spelling
from ...core.text.scanner import UNSPACED, WORD
from ...core.text.shortening import shorten
from ...formats.tables.ids import id_key

SHOWN_MATCHES = 5
UNSPACED_PHRASE = re.compile(rf"[{UNSPACED}]{{4}}")  # About two words of Chinese.


def find_node(dataset: Dataset, wanted: Any) -> int:
    if wanted in dataset.ids:
        return dataset.ids.index(wanted)
    name = str(wanted)
    names = [str(node_id) for node_id in dataset.ids]
    if name in names:
        return names.index(name)
    if id_key(name) in (keys := list(map(id_key, names))):
        return keys.index(id_key(name))
    if id_key(name) in (dois := [doi and id_key(str(doi)) for doi in dataset.captions().get("doi", [])]):
        return dois.index(id_key(name))

    titles = titles_of(dataset, np.arange(len(names)))
    matches = _titled(titles, name)
    if len(matches) == 1:
        return matches[0]
    if matches:
        listed = "; ".join(f"{names[node]} ({shorten(str(titles[node]), 60)})" for node in matches[:SHOWN_MATCHES])
        raise InputError(
            f"{len(matches):,} titles have the words {name!r}. Give more of the title, or an id: {listed}"
            + ("; …" if len(matches) > SHOWN_MATCHES else ".")
        )
    raise InputError(
        f"No node has the id, DOI or title {name!r}. Ids here look like {names[0]!r}; in Neo4j, {flag('key')} says "
        "which property. Of a title, give two words or more."
    )


def titles_of(dataset: Dataset, nodes: Ints) -> list[Any]:
    captions = dataset.captions()
    return list(captions["title"][nodes] if "title" in captions else dataset.titles_of(nodes))


def _titled(titles: list[Any], wanted: str) -> list[int]:
    """Return the nodes with just that title, or else those in whose title these words stand together."""
    words = _words(wanted)
    if not words.strip():
        return []
    holding = {node: own for node, title in enumerate(titles) if title and words in (own := _words(str(title)))}
    if exact := [node for node, own in holding.items() if own == words]:
        return exact
    # One word may be a mistyped id, which must not find another node.
    is_phrase = len(wanted.split()) > 1 or UNSPACED_PHRASE.search(wanted)
    return list(holding) if is_phrase else []


def _words(text: str) -> str:
    """
    >>> _words("Barn-Owls: a Review.")
    ' barn owls a review '
    """
    return " ".join(["", *WORD.findall(fold_spelling(text)), ""])
