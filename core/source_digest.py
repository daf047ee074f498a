"""A digest of a module's source and of all of ours that it imports."""

import hashlib
import re
import sys
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

_RELATIVE_IMPORT = re.compile(rb"^from (\.[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def source_digest(module: str) -> str:
    reached = {module}
    waiting = [module]
    while waiting:
        fresh = _read(waiting.pop())[1] - reached
        reached |= fresh
        waiting += fresh
    return hashlib.sha256(b"".join(_read(name)[0] for name in sorted(reached))).hexdigest()[:12]


@cache
def _read(name: str) -> tuple[bytes, frozenset[str]]:
    """Return a hash of a loaded module's source, and the modules that it imports from its own package."""
    module = sys.modules[name]
    path = getattr(module, "__file__", None)
    source = Path(path).read_bytes() if path and Path(path).is_file() else b""
    imported = set()
    for origin, names in _RELATIVE_IMPORT.findall(source):
        package = resolve_name(origin.decode(), module.__package__)
        imported |= {package, *(f"{package}.{each}" for each in re.findall(r"\w+", names.decode()))}
    return hashlib.sha256(source).digest(), frozenset(imported & sys.modules.keys())
