"""From a file on disk to text, in the one place that knows about gzip, sizes and encodings."""

import codecs
import gzip
import io
import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, cast

from ..core.errors import InputError
from ..core.flags import flag
from .code_pages import WESTERN, first_doubtful_line

MAX_BYTES = 2**31
HEAD_BYTES = 2**18  # Enough to tell any format.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


def plain_line(line: str) -> str:
    content = line.rstrip("\r\n")
    return content.lstrip("\ufeff").removesuffix("\x1a") + "\n" * (len(content) < len(line))


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


class InputFile:
    """A file that can be read more than once, and line by line. `code_page` is used if it is not Unicode."""

    def __init__(self, path: Path, code_page: str | None = None, advice: str | None = None) -> None:
        self.path = path
        self.code_page = code_page
        self.advice = advice or (
            f"Save it as UTF-8, or name its encoding, such as {flag('encoding', 'cp1252')} (Western Windows) or "
            "cp1250 (Central)."
        )
        self.is_streamed = False  # Its reader holds one record at a time, so its size does not matter.
        self.can_skip = False  # Its records stand alone, as those of an export do,
        self.skips_broken = False  # and the user would rather lose the broken ones than all.
        self.skipped: list[str] = []
        self._piped: bytes | None = None

    def __str__(self) -> str:
        return str(self.path)

    @property
    def ending(self) -> str:
        """The ending that says what it holds: `csv` for `Nodes.CSV.gz`."""
        return Path(self.path.name.lower().removesuffix(".gz")).suffix.lstrip(".")

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @cached_property
    def head_text(self) -> str:
        """Its start, decoded well enough to tell the format by."""
        text = self.head.decode(self._marked_encoding() or "utf-8", "replace")
        return _with_plain_line_ends(text.replace("\ufeff", ""))

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {problem}")

    def broken_record(self, line: int, problem: str, way_out: str) -> None:
        """Raise, unless the record may be skipped. The caller then goes on with the next."""
        if not (self.can_skip and self.skips_broken):
            skip_it = f" Or add {flag('skip_broken')} to read the rest." * self.can_skip
            raise self.error(line, f"{problem} {way_out}{skip_it}")
        self.skipped.append(str(self.error(line, problem)))

    def too_large(self) -> InputError:
        return InputError(f"{self.path} holds more than the limit of 2 GiB. Split it, or import it with neo4j-admin.")

    def data(self) -> bytes:
        return b"".join(self._blocks())

    def text(self) -> str:
        return "".join(self.lines())

    def text_blocks(self) -> Iterator[str]:
        """Yield the text in large pieces, which is far quicker than by line."""
        encoding = self._encoding
        with self.open() as stream:
            reader = io.TextIOWrapper(stream, encoding, newline="")
            while block := reader.read(2**22):
                while block.endswith("\r") and (following := reader.read(1)):
                    block += following
                yield _with_plain_line_ends(block.replace("\ufeff", ""))

    def lines(self) -> Iterator[str]:
        """Yield each line with a plain line end. Files that were joined may repeat their byte-order mark."""
        for number, line in enumerate(self.written_lines(), 1):
            if "\0" in line:
                raise self.error(number, "a NUL byte, so this is not a text file. Save it as UTF-8 text.")
            yield plain_line(line)

    def written_lines(self) -> Iterator[str]:
        """Yield the same lines with their marks and ends. In `exact_encoding`, they are the file's own bytes."""
        encoding = self.exact_encoding
        with self.open() as stream:
            held = ""  # Windows programs sometimes double the return, so a line that ends in one may go on.
            for line in io.TextIOWrapper(stream, encoding, newline=""):
                if held and line != "\r\n":
                    yield held
                elif held:
                    line = held + line
                held = line if line[-1] == "\r" else ""
                if not held:
                    yield line
            if held:
                yield held

    @cached_property
    def exact_encoding(self) -> str:
        """The name under which a byte-order mark stays part of the text."""
        if self._encoding in ("utf-16", "utf-32"):
            return self._encoding + ("-le" if self.head.startswith(codecs.BOM_UTF16_LE) else "-be")
        return self._encoding

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        try:
            if self._piped is None and not self.path.is_file():
                with self.path.open("rb") as pipe:
                    self._piped = pipe.read(MAX_BYTES + 1)
                if len(self._piped) > MAX_BYTES:
                    raise self.too_large()
            with self.path.open("rb") if self._piped is None else io.BytesIO(self._piped) as file:
                is_gzip = file.read(2) == b"\x1f\x8b"
                file.seek(0)
                yield cast(BinaryIO, gzip.GzipFile(fileobj=file)) if is_gzip else file
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{self.path} is a damaged gzip file ({error}). Fetch or compress it again.") from None
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}. Check the path.") from None

    def _blocks(self) -> Iterator[bytes]:
        size = 0
        with self.open() as stream:
            while block := stream.read(2**22):
                size += len(block)
                if size > MAX_BYTES and not self.is_streamed:
                    raise self.too_large()
                yield block

    def _marked_encoding(self) -> str | None:
        for mark, name in _MARKS:
            if self.head.startswith(mark):
                return name
        start = self.head[:64]
        if len(start) >= 4 and 4 * start.count(0) > len(start):
            return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        return None

    @cached_property
    def _encoding(self) -> str:
        """Text in a code page is hardly ever valid UTF-8, so UTF-8 comes before any code page."""
        marked = self._marked_encoding()
        name = marked or "utf-8"
        fault = self._first_fault(name)
        if fault and not marked and self.code_page:
            name = self.code_page
            fault = self._first_fault(name)
        elif fault and not marked and not self._first_fault(WESTERN):
            return self._western()
        if fault:
            raise self.error(fault[0], f"byte {fault[1]:#x} is not {name} text. {self.advice}")
        return name

    def _western(self) -> str:
        with self.open() as stream:
            doubt = first_doubtful_line(io.TextIOWrapper(stream, WESTERN))
        if doubt:
            raise self.error(doubt[0], f"it is not UTF-8, and as Western text it reads {doubt[1]!r:.40}. {self.advice}")
        logging.getLogger("happygraph").info("%s is not UTF-8. Read it as %s (Western Windows).", self.path, WESTERN)
        return WESTERN

    def _first_fault(self, encoding: str) -> tuple[int, int] | None:
        """Return the line and the byte at which decoding fails, if it does."""
        try:
            b"a\0\0\0".decode(encoding, "replace")  # Refuses codecs that are not for text, such as base64.
        except (LookupError, ValueError):
            raise InputError(f"There is no encoding {encoding!r}. Western Windows files use cp1252.") from None
        decoder = codecs.getincrementaldecoder(encoding)()
        line = 1
        try:
            for block in self._blocks():
                line += decoder.decode(block).count("\n")
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            return line + error.object.count(b"\n", 0, error.start), error.object[error.start]
        return None
