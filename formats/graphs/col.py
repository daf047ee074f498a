"""`.col`, the format of the happy colouring literature: `p edge N M K`, `e U V` and `n VERTEX COLOUR`."""

import numpy as np

from ...core.columns import NodeColumns
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.raw import RawGraph, both_ways
from ..decoding import InputFile
from ..source import FileGraph, FileSource

MAX_NODES = 20_000_000


def read(file: InputFile, files: FileSource) -> FileGraph:
    if files.weight or files.evidence or files.id:
        raise InputError(
            f"{file} has only numbered nodes and their colours. Leave out {flag('weight')}, {flag('text')} and "
            f"{flag('id')}."
        )
    size: tuple[int, int] | None = None
    ends: list[int] = []
    colours: dict[int, int] = {}

    def wrong(problem: str) -> InputError:
        return file.error(number, problem)

    for number, line in enumerate(file.lines(), 1):  # noqa: B007
        kind, *words = line.lower().split() or ["c"]
        if kind.startswith("c"):
            continue
        try:
            first, second = map(int, words[1:3] if kind == "p" else words)
        except ValueError:
            raise wrong(
                f"expected 'p edge N M K', 'e U V' or 'n VERTEX COLOUR', but found {line.strip()!r:.40}."
            ) from None
        if kind == "p" and size is None:
            if not 0 <= first <= MAX_NODES:
                raise wrong(f"{first:,} nodes is outside the limit of {MAX_NODES:,}. Correct the header.")
            size = first, second
        elif size is None or kind not in ("e", "n"):
            raise wrong("expected one 'p edge N M K' line, and after it only 'e' and 'n' lines.")
        elif not 1 <= first <= size[0] or (kind == "e" and not 1 <= second <= size[0]):
            raise wrong(f"vertices are numbered from 1 to {size[0]}, as the header says. Correct one of them.")
        elif kind == "e":
            ends += first - 1, second - 1
        elif colours.setdefault(first - 1, second) != second:
            raise wrong(f"vertex {first} already has the colour {colours[first - 1]}. Keep one.")
    if size is None:
        raise InputError(f"{file} has no 'p edge N M K' line. Add it at the top.")
    # Some files count each edge in both directions, in the header or in the list.
    if size[1] not in (len(ends) // 2, len(ends) / 4, len(ends)):
        raise InputError(f"{file} lists {len(ends) // 2:,} edges, but its header says {size[1]:,}. Is it cut short?")
    values = [colours.get(node) for node in range(size[0])]
    sources, targets = np.array(ends, np.int32).reshape(-1, 2).T
    if not files.for_loading:
        sources, targets, _ = both_ways(sources, targets, None)
    ids = [str(node + 1) for node in range(size[0])]
    return FileGraph(
        RawGraph(ids, NodeColumns.pack({files.columns()[0]: values}), sources, targets), {files.property: values}
    )
