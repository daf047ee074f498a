"""How much memory this process may use."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil


def available_memory(root: Path = Path("/")) -> float:
    """Return the free bytes, within the limit of a container or a systemd unit if there is one."""
    free = psutil.virtual_memory().available + psutil.Process().memory_info().rss
    for limit in _limit_files(root):
        with suppress(OSError, ValueError):  # Most of them are absent, or say "max".
            free = min(free, int(limit.read_text()))
    return float(free)


def _limit_files(root: Path) -> Iterator[Path]:
    """Yield the limit of this process's control group, and of each group above it."""
    groups = root / "proc/self/cgroup"
    for line in groups.read_text().splitlines() if groups.exists() else []:
        _, controllers, group = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            folder, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
            own = PurePosixPath(group.lstrip("/"))
            yield from (root / "sys/fs/cgroup" / folder / each / name for each in (own, *own.parents))
