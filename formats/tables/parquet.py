"""Parquet. Its rows are numbered as lines, after a header in line 1."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from ...core.errors import InputError
from ..decoding import MAX_BYTES, InputFile
from .headings import NESTED, Row, parse_heading
from .typed import cell_as_text, plain_items

MOST_ROWS = 200_000_000  # Parquet can hold billions of equal rows in a few bytes.


def is_parquet(file: InputFile) -> bool:
    return file.head.startswith(b"PAR1\x15")


def names(file: InputFile) -> list[str]:
    with opened(file) as parquet:
        return list(parquet.schema_arrow.names)


def header(file: InputFile) -> list[str]:
    """Return the names, with each column's type declared as in a neo4j-admin header."""
    with opened(file) as parquet:
        return [
            f"{field.name}:{kind}" if (kind := _kind(field.type)) and not parse_heading(field.name).kind else field.name
            for field in parquet.schema_arrow
        ]


def _kind(arrow_type: Any) -> str:
    from pyarrow import types

    is_list = types.is_list(arrow_type) or types.is_large_list(arrow_type) or types.is_fixed_size_list(arrow_type)
    if types.is_nested(arrow_type.value_type if is_list else arrow_type):
        return NESTED
    if types.is_uint64(arrow_type):  # Hashes, mostly, which are too large for Neo4j's integers.
        return ""
    kinds = {"long": types.is_integer, "double": types.is_floating, "boolean": types.is_boolean}
    return next((kind for kind, test in kinds.items() if test(arrow_type)), "")


def rows(file: InputFile) -> Iterator[Row]:
    yield 1, header(file)
    number = 1
    with opened(file) as parquet:
        stated = sum(parquet.metadata.row_group(group).total_byte_size for group in range(parquet.num_row_groups))
        if stated > MAX_BYTES:
            raise file.too_large()
        for batch in parquet.iter_batches(10_000):
            for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                number += 1
                yield number, [plain_items(cell) if isinstance(cell, list) else cell_as_text(cell) for cell in row]


def records(file: InputFile, wanted: Collection[str]) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each row with its nested cells as they are, and only the wanted columns."""
    with opened(file) as parquet:
        batches = parquet.iter_batches(1_000, columns=[name for name in parquet.schema_arrow.names if name in wanted])
        yield from enumerate((record for batch in batches for record in batch.to_pylist()), 2)


@contextmanager
def opened(file: InputFile) -> Iterator[Any]:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise InputError(
            f"{file} is Parquet, which needs the extra happygraph[parquet]. Install it with: pip install pyarrow"
        ) from None
    with file.open() as stream:
        try:
            parquet = ParquetFile(stream)
            if parquet.metadata.num_rows > MOST_ROWS:
                raise file.too_large()
            yield parquet
        except (pyarrow.ArrowException, OSError) as error:
            raise InputError(f"{file} is a damaged Parquet file: {error} Export it again.") from None
