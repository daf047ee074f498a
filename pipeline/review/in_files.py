"""Reviewing files. They are solved once, and the decisions go into a CSV."""

import io
import shlex
import tempfile
import threading
import zipfile
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...core.columns import AS_WRITTEN
from ...core.decisions import Change, Decided, as_text
from ...core.errors import InputError
from ...core.text.shortening import shorten
from ...formats.bibliographic.columns import places_in
from ...formats.decision_file import DecisionFile
from ...formats.decisions import finder_for
from ...formats.registry import find_readers, read_files
from ...formats.source import FileSource
from ...formats.tables.containers import rows_from_header
from ..complete.destinations import DECISIONS, THESAURUS, beside, without_earlier_outputs
from ..complete.reading import open_exports, read_exports
from ..complete.run import Outputs, complete
from ..first_run.second_core import expect_keywords
from ..options import COMPLETE_OPTIONS, FileOptions, Options, as_flags, names_of
from ..report.cooccurrence import years_of
from ..solve.decisions import value_key
from ..solve.files import origin_of, source_of, with_layout
from ..solve.run import solve_dataset
from ..solve.task import dataset_of
from .source import Details, Paper, Surroundings, text_in


class FileReview:
    """A paper's handle is its row in the files. `given` has the options that the user set."""

    def __init__(self, paths: Sequence[Path], given: Mapping[str, Any]) -> None:
        self.paths = without_earlier_outputs(paths)
        self.given = given
        self.decisions = Path(given.get("decisions") or beside(self.paths[0], DECISIONS)).expanduser()
        self.thesaurus = Path(given.get("thesaurus") or beside(self.paths[0], THESAURUS)).expanduser()
        file_options, chosen = self._options()
        source = replace(source_of(self.paths, file_options, Options(**chosen)), keeps_texts=True)
        self.can_export = given.keys() <= set(COMPLETE_OPTIONS) and _are_exports(source)
        if self.can_export:
            expect_keywords()
            graph, dataset, self.options = read_exports(open_exports(source)[0], chosen)
        else:
            graph = read_files(source)
            self.options = with_layout(Options(**chosen), graph)
            dataset = dataset_of(graph.raw, self.options)
        self.name = origin_of(self.paths)
        self.is_list = dataset.is_list
        key = value_key(self.options, self.is_list)
        self.file = DecisionFile(self.decisions, graph.raw.ids, finder_for(graph.raw), key)
        if given.get("decisions"):  # Whoever names the file will name it again, even if they decide nothing.
            self.file.make_if_missing()
        self.result, self.by_node, _ = solve_dataset(dataset, self.options, min_values=int(self.can_export))
        self.dataset = dataset
        self.node_of = np.argsort(dataset.source_rows)
        self.years = years_of(self.by_node)
        self._lock = threading.Lock()

    @property
    def next_step(self) -> str:
        flags = as_flags({**self.given, **self._own_files(), "decisions": str(self.decisions)})
        command = shlex.join(["happygraph", "complete" if self.can_export else "solve", *map(str, self.paths), *flags])
        return f"Decisions are saved in {self.decisions}. To apply them, run: {command}"

    def papers(self) -> Iterator[list[Paper]]:
        decided = self.file.read()
        by_node = self.by_node
        is_open = by_node.task.to_fill | by_node.is_predicted
        is_open[self.node_of[list(decided)]] = True
        nodes = self.node_of[(is_open & ~by_node.is_known)[self.node_of]]
        titles = self.dataset.captions().get("title", np.full(len(is_open), None))[nodes]
        columns = nodes.tolist(), titles, self.dataset.titles_of(nodes), by_node.new_values(nodes)
        papers = []
        for node, caption, title, new in zip(*columns, strict=True):
            row = int(self.dataset.source_rows[node])
            additions = by_node.additions_of(node)
            predicted, chances = tuple(as_text(value) for value, _ in additions), tuple(each for _, each in additions)
            name = str(self.dataset.ids[node])
            title = shorten(caption or title, 300)
            papers.append(Paper(row, name, title, predicted, chances, bool(new), decided.get(row, Decided())))
        yield papers

    def details(self, paper: Paper) -> Details:
        row = _row_of(paper)
        node = self.node_of[row]
        with self._lock:
            decided = self.file.read().get(row, Decided())
        texts = [text_in(cells[node]) for cells in self.dataset.columns.of(AS_WRITTEN)]
        dois = self.dataset.captions().get("doi")
        facts = [] if np.isnan(self.years[node]) else [f"{self.years[node]:.0f}"]
        return Details(paper._replace(decided=decided), texts, facts, "" if dois is None else str(dois[node] or ""))

    def save(self, papers: Sequence[Paper], change: Change) -> dict[Hashable, Decided]:
        with self._lock:
            changed = self.file.save(list(map(_row_of, papers)), change)
            decided = self.file.read()
        return {row: decided.get(row, Decided()) for row in changed}

    def surroundings(self, papers: Sequence[Paper]) -> Surroundings:
        return Surroundings(self.dataset, self.by_node.task, lambda paper: int(self.node_of[_row_of(paper)]), True)

    def export(self) -> tuple[str, bytes]:
        """Solve again, so that the copy has learnt from the decisions. Several copies come as one archive."""
        if not self.can_export:
            raise InputError("Only exports of papers can be completed.")
        with tempfile.TemporaryDirectory() as folder:
            copies = complete(self.paths, *self._options(), Outputs(copies=folder), 1).figures.copies or ()
            paths = [Path(copy.path) for copy in copies]
            if len(paths) == 1:
                return paths[0].name, paths[0].read_bytes()
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                for path in paths:
                    archive.write(path, path.relative_to(folder))
            return "completed.zip", packed.getvalue()

    def _own_files(self) -> dict[str, str]:
        files = {"decisions": self.decisions, "thesaurus": self.thesaurus}
        return {name: str(path) for name, path in files.items() if path.exists()}

    def _options(self) -> tuple[FileOptions, dict[str, Any]]:
        given = {name: value for name, value in self.given.items() if name != "decisions"} | self._own_files()
        for_files: dict[str, Any] = {name: given.pop(name) for name in names_of(FileOptions) if name in given}
        return FileOptions(**for_files), given


def _are_exports(source: FileSource) -> bool:
    """A table of the user's own counts as one if it has titles and keywords."""
    found, _ = find_readers(source)
    return all(
        reader.is_export or rows_from_header(file, lambda names: {"title", "keywords"} <= places_in(names).keys())
        for file, reader in found
    )


def _row_of(paper: Paper) -> int:
    assert isinstance(paper.handle, int)
    return paper.handle
