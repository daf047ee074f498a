"""Parquet: OpenAlex's works, or a flat table of papers. The columns that do not change are copied as they are."""

from collections.abc import Callable, Mapping
from typing import Any, BinaryIO

from ..bibliographic.additions import NOTE_FIELD
from ..bibliographic.openalex import TERM_NAMES
from ..decoding import InputFile
from ..tables import parquet
from .cells import KeywordColumns
from .edits import Edit
from .json import openalex_changes
from .patching import Edits, Writer

Changes = Callable[[dict[str, Any], Edit], dict[str, Any]]  # From a row by name, to its new cells.


def _write(file: InputFile, types: Mapping[str, Any], changes: Changes, edits: Edits, copy: BinaryIO) -> None:
    """`types` has the columns that may change, or be added."""
    import pyarrow
    from pyarrow.parquet import ParquetWriter

    with parquet.opened(file) as original:
        fields = {field.name: field for field in original.schema_arrow}
        fields |= {name: pyarrow.field(name, kind) for name, kind in types.items()}
        schema = pyarrow.schema(fields.values(), original.schema_arrow.metadata)
        line = 2
        with ParquetWriter(copy, schema) as writer:
            for batch in original.iter_batches(10_000):
                rows = batch.select([name for name in types if name in batch.schema.names]).to_pylist()
                for row in rows:
                    if any(edits.get(line, ())):
                        row |= {name: cell or None for name, cell in changes(row, edits[line][0]).items()}
                    line += 1
                columns = {name: pyarrow.array([row.get(name) for row in rows], kind) for name, kind in types.items()}
                arrays = [columns[name] if name in types else batch.column(name) for name in fields]
                writer.write_batch(pyarrow.record_batch(arrays, schema=schema))


def _stored_types(file: InputFile) -> dict[str, Any]:
    with parquet.opened(file) as original:
        return {field.name: field.type for field in original.schema_arrow}


class OpenalexParquetWriter(Writer):
    def write(self, edits: Edits, copy: BinaryIO) -> None:
        import pyarrow

        listed = _stored_types(self.file).get("keywords")
        item = getattr(listed, "value_type", pyarrow.null())
        if pyarrow.types.is_null(item):
            item = pyarrow.struct({TERM_NAMES[0]: pyarrow.string()})
            listed = pyarrow.list_(item)
        members = [field.name for field in item] if pyarrow.types.is_struct(item) else []
        name = next((name for name in TERM_NAMES if name in members), None)
        types = {"keywords": listed, NOTE_FIELD: pyarrow.string()}
        _write(self.file, types, lambda work, edit: openalex_changes(work, edit, name), edits, copy)


class ParquetTableWriter(Writer):
    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.columns = KeywordColumns(file)
        self.keeps_commas = self.columns.separator != ", "

    def write(self, edits: Edits, copy: BinaryIO) -> None:
        import pyarrow

        stored = _stored_types(self.file)
        names = [*stored, *self.columns.new_names]
        types = {names[place]: pyarrow.string() for place in (*(self.columns.keywords or ()), self.columns.note)}
        for name in types.keys() & stored.keys():
            if pyarrow.types.is_nested(stored[name]):
                types[name] = pyarrow.list_(pyarrow.string())
                self.columns.has_lists = True

        def changes(row: dict[str, Any], edit: Edit) -> dict[str, Any]:
            found = self.columns.changes([row.get(name) for name in names], edit)
            return {names[place]: cell for place, cell in found.items()}

        _write(self.file, types, changes, edits, copy)
