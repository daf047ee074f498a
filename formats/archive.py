"""Records with arrays in one file: NumPy's `.npz`, with a member of JSON for all but the arrays.

Nothing is pickled. Reading builds only the classes that the caller lists, and checks each member's checksum.
"""

import json
import os
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from .output import draft_of

CONTENTS = "contents.json"
_PLAIN = {str, int, float, bool, type(None)}


class DamagedError(InputError):
    """The file is not what was written."""


class OtherFormatError(InputError):
    """The file is whole, but of another kind or format version."""


class ArchiveFormat(NamedTuple):
    name: str
    version: int
    classes: Sequence[type]  # Named tuples and dataclasses.

    def write(self, path: Path, record: Any) -> None:
        """Write the file whole or not at all, for its owner alone."""
        arrays: list[NDArray[Any]] = []
        contents = json.dumps(
            {"kind": self.name, "format_version": self.version, "record": self._plain(record, arrays)}
        )
        with draft_of(path, keeps_mode=False) as draft, open(draft, "wb", opener=_for_owner) as file:
            with zipfile.ZipFile(file, "w") as archive:
                archive.writestr(CONTENTS, contents)
                for number, array in enumerate(arrays):
                    with archive.open(f"{number}.npy", "w", force_zip64=True) as member:
                        np.save(member, array, allow_pickle=False)
            file.flush()
            if draft.is_file():
                os.fsync(file.fileno())

    def read(self, path: Path) -> Any:
        try:
            file = path.open("rb")
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. Check its name.") from None
        try:
            with file, zipfile.ZipFile(file) as archive:
                contents = json.loads(archive.read(CONTENTS))
                if (contents["kind"], contents["format_version"]) != (self.name, self.version):
                    raise OtherFormatError(
                        f"{path} is not a {self.name} of format version {self.version}, which this happygraph reads. "
                        "Use the release that wrote it, or fit it again."
                    )
                return self._built(contents["record"], archive)
        except OtherFormatError:
            raise
        except Exception:  # Damage can fail in any way.
            raise DamagedError(f"{path} is damaged, or is not a {self.name}. Fit it again.") from None

    def _plain(self, thing: Any, arrays: list[NDArray[Any]]) -> Any:
        if isinstance(thing, np.ndarray):
            arrays.append(thing)
            return {"array": len(arrays) - 1}
        if type(thing) in self.classes:
            own = {name: self._plain(getattr(thing, name), arrays) for name in fields_of(type(thing))}
            return {"class": type(thing).__name__, "fields": own}
        if type(thing) in (list, tuple):
            return list(thing) if is_plain(thing) else [self._plain(item, arrays) for item in thing]
        if isinstance(thing, np.generic):
            return thing.item()
        assert type(thing) in _PLAIN, type(thing)
        return thing

    def _built(self, plain: Any, archive: zipfile.ZipFile) -> Any:
        if isinstance(plain, list):
            return plain if is_plain(plain) else [self._built(item, archive) for item in plain]
        if not isinstance(plain, dict):
            return plain
        if "array" in plain:
            with archive.open(f"{plain['array']}.npy") as member:
                array = np.lib.format.read_array(member, allow_pickle=False)
                member.read()  # The checksum is compared at the end.
                return array
        [kind] = [kind for kind in self.classes if kind.__name__ == plain["class"]]
        return kind(**{name: self._built(each, archive) for name, each in plain["fields"].items()})


def fields_of(kind: Any) -> list[str]:
    return [spec.name for spec in fields(kind)] if is_dataclass(kind) else list(kind._fields)


def is_plain(items: Iterable[Any]) -> bool:
    """Say whether JSON can hold all these as they are."""
    return set(map(type, items)) <= _PLAIN


def _for_owner(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
