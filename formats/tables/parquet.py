"""Parquet. Its rows are numbered as lines, after a header in line 1."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...core.errors import InputError
from ..decoding import MAX_BYTES, InputFile
from .headings import Row, parse_heading
from .typed import cell_as_text

MOST_ROWS = 200_000_000  # Parquet can hold billions of equal rows in a few bytes.


def header(file: InputFile) -> list[str]:
    """Return the names, with each column's type declared as in a neo4j-admin header."""
    with _opened(file) as parquet:
        from pyarrow import types

        kinds = {"long": types.is_integer, "double": types.is_floating, "boolean": types.is_boolean}
        return [
            next((f"{field.name}:{kind}" for kind, test in kinds.items() if test(field.type)), field.name)
            if not parse_heading(field.name).kind
            else field.name
            for field in parquet.schema_arrow
        ]


def rows(file: InputFile) -> Iterator[Row]:
    yield 1, header(file)
    number = 1
    with _opened(file) as parquet:
        for batch in parquet.iter_batches(10_000):
            for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                number += 1
                yield number, [cell if isinstance(cell, list) else cell_as_text(cell) for cell in row]


@contextmanager
def _opened(file: InputFile) -> Iterator[Any]:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise InputError(
            f"{file} is Parquet, which needs the extra happygraph[parquet]. Install it with: pip install pyarrow"
        ) from None
    try:
        parquet = ParquetFile(pyarrow.BufferReader(file.data()))
        stated = sum(parquet.metadata.row_group(group).total_byte_size for group in range(parquet.num_row_groups))
        if stated > MAX_BYTES or parquet.metadata.num_rows > MOST_ROWS:
            raise file.too_large()
        yield parquet
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"{file} is a damaged Parquet file: {error} Export it again.") from None
