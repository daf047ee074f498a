"""From exports to their completed copies. Every output is moved into place only when all have been written."""

import gzip
import logging
import os
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, cast

from ...core.errors import InputError
from ...core.flags import flag
from ...core.progress import progress
from ...formats.completion.patching import Writer
from ...formats.output import draft_of, whole_file, write_csv
from ...formats.vocabularies.thesaurus import write_thesaurus
from ..options import PLACES, TERM_FILES, FileOptions, Options, checked
from ..solve.figures import Copy
from ..solve.files import source_of
from ..solve.run import Run, solve_dataset
from .additions import LISTING_HEADER, Record, additions_to, records_by_file
from .destinations import DECISIONS, Destination, beside, check_all, destinations_of
from .forms import joined_forms
from .reading import open_exports, read_exports

log = logging.getLogger("happygraph")


@dataclass(frozen=True, kw_only=True)
class Outputs:
    copies: str | None = None  # A file or a folder. By default each copy goes beside its original.
    keyword_map: Path | None = None
    report: Path | None = None
    thesaurus: Path | None = None
    force: bool = False

    def others(self) -> list[Path]:
        return [path for path in (self.keyword_map, self.report, self.thesaurus) if path]


def complete(
    paths: Sequence[Path], file_options: FileOptions, chosen: Mapping[str, Any], outputs: Outputs, min_keywords: int
) -> Run:
    """`chosen` has the options that the user set."""
    started = time.perf_counter()
    options = Options(**chosen)
    min_keywords = checked("min_keywords", min_keywords, PLACES)
    source, writers = open_exports(source_of(paths, file_options, options))
    output = Path(outputs.copies) if outputs.copies else None
    is_folder = len(source.paths) > 1 or paths[0].is_dir() or (outputs.copies or "").endswith(("/", os.sep))
    folder = output if output and (is_folder or output.is_dir()) else None
    destinations = destinations_of(source.paths, [writer.ending for writer in writers], output, bool(folder))
    inputs = [*source.paths, *(Path(path) for name in TERM_FILES if (path := getattr(options, name)))]
    if source.decisions:
        inputs.append(source.decisions)
    elif (reviewed := beside(paths[0], DECISIONS)).is_file():
        log.warning(f"%s holds decisions on this export. To apply them, name it with {flag('decisions')}.", reviewed)
    check_all([*(path for each in destinations for path in each), *outputs.others()], inputs, folder, outputs.force)

    versions = list(map(_version, source.paths))
    graph, dataset, options = read_exports(source, chosen, min_keywords)
    places = graph.places
    del graph
    run = solve_dataset(dataset, options, time.perf_counter() - started, min_values=min_keywords)

    started = time.perf_counter()
    records = records_by_file(places, run.by_node)
    with ExitStack() as drafts:
        copies = [
            _write_copy(drafts, writer, records.get(writer.file.path, []), run, destination)
            for writer, destination in zip(writers, destinations, strict=True)
        ]
        _write_others(drafts, run, outputs)
        for path, version in zip(source.paths, versions, strict=True):
            if _version(path) != version:
                raise InputError(f"{path} changed while it was being completed. Nothing was written. Run this again.")
    return run.updated(copies=tuple(copies), seconds={**run.figures.seconds, "write": time.perf_counter() - started})


def _version(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def _write_copy(
    drafts: ExitStack, writer: Writer, records: Sequence[Record], run: Run, destination: Destination
) -> Copy:
    progress(f"Writing {destination.copy.name}")
    additions = additions_to(records, run.by_node, writer)
    draft = drafts.enter_context(draft_of(destination.copy))
    draft.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("wb") as file, ExitStack() as packing:
        is_gzip = destination.copy.suffix.lower() == ".gz"
        packed = packing.enter_context(gzip.GzipFile("", "wb", 6, file, mtime=0)) if is_gzip else file
        writer.write(additions.edits, cast(BinaryIO, packed))
    with whole_file(drafts.enter_context(draft_of(destination.listing))) as listing:
        listing.write("\ufeff")  # Or Excel would take it for a code page.
        write_csv(listing, LISTING_HEADER, [zip(*additions.listing, strict=True)])
    if writer.ending:
        log.info("The format of %s cannot be written, so its copy is an %s workbook.", writer.file, writer.ending)
    if additions.unwritable:
        log.warning(
            "Left %s keywords out of %s, whose encoding lacks their letters. Save the export as UTF-8 to get them.",
            additions.unwritable,
            destination.copy,
        )
    completed = sum(bool(edit.added) for edits in additions.edits.values() for edit in edits)
    return Copy(
        str(writer.file.path), str(destination.copy), str(destination.listing), completed, len(additions.listing)
    )


def _write_others(drafts: ExitStack, run: Run, outputs: Outputs) -> None:
    if outputs.thesaurus:
        with whole_file(drafts.enter_context(draft_of(outputs.thesaurus))) as file:
            write_thesaurus(file, joined_forms(run.by_node.dataset), outputs.thesaurus.suffix.lower() == ".csv")
    if outputs.keyword_map:
        from ..report.vosviewer import write_map

        write_map(drafts.enter_context(draft_of(outputs.keyword_map)), run.by_node)
    if outputs.report:
        from ..report.page import write_report

        write_report(drafts.enter_context(draft_of(outputs.report)), run)
