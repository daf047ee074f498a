"""The two ways to run Neo4j Community here: the official Docker image, or its jars from Maven on Java."""

import logging
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

import platformdirs
from filelock import FileLock

from ..errors import DatabaseError

DEFAULT_VERSION = "5.26.30"
_POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>happygraph</groupId><artifactId>neo4j-server</artifactId><version>1</version>
<dependencies>{}</dependencies></project>"""
_DEPENDENCY = "<dependency><groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version></dependency>"
_OPENED = "java.nio", "java.io", "sun.nio.ch", "java.util.concurrent"


class NoRuntimeError(DatabaseError):
    """Neither Docker nor Java with Maven is installed."""


def is_calendar_release(version: str) -> bool:
    return not version.startswith("5.")


def docker_runs() -> bool:
    """A `docker` command proves nothing: it may be the client alone."""
    try:
        return subprocess.run(["docker", "info"], capture_output=True, timeout=20).returncode == 0
    except (OSError, subprocess.TimeoutExpired):
        return False


def docker_image(version: str) -> str:
    return f"neo4j:{version}-community"


def docker_variables(settings: Mapping[str, str]) -> dict[str, str]:
    """Return settings under the names by which the image takes them."""
    return {f"NEO4J_{name.replace('_', '__').replace('.', '_')}": value for name, value in settings.items()}


def docker_command(version: str, home: Path, port: int, settings: Mapping[str, str], heap: str) -> list[str]:
    """The container runs in the foreground, and Docker passes on the signal that stops it."""
    (home / "data").mkdir(exist_ok=True)
    command = ["docker", "run", "--rm", "--publish", f"127.0.0.1:{port}:7687", "--volume", f"{home / 'data'}:/data"]
    if hasattr(os, "getuid"):
        command += ["--user", f"{os.getuid()}:{os.getgid()}"]
    for name, value in docker_variables({**settings, "server.memory.heap.max_size": heap}).items():
        command += ["--env", f"{name}={value}"]
    return [*command, docker_image(version)]


def java_command(version: str, home: Path, port: int, settings: Mapping[str, str], heap: str) -> list[str]:
    java = _find_java(21 if is_calendar_release(version) else 17)
    jars = neo4j_jars(version)
    listening = {"server.default_listen_address": "127.0.0.1", "server.bolt.listen_address": f"127.0.0.1:{port}"}
    # Written on every start: without this file, Neo4j silently turns on HTTP and usage reporting.
    (home / "conf").mkdir(exist_ok=True)
    (home / "conf/neo4j.conf").write_text(
        "".join(f"{key}={value}\n" for key, value in {**settings, **listening}.items())
    )
    main = "Neo4jCommunity" if is_calendar_release(version) else "CommunityEntryPoint"
    return [
        java,
        f"-Xmx{heap}",
        *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED),
        *(["--enable-native-access=ALL-UNNAMED"] if is_calendar_release(version) else []),
        *("-cp", os.pathsep.join([str(jars / "*"), str(home / "plugins" / "*")])),
        *(f"org.neo4j.server.{main}", f"--home-dir={home}", f"--config-dir={home / 'conf'}", "--console-mode"),
    ]


def _find_java(oldest: int) -> str:
    java_home = os.environ.get("JAVA_HOME")
    java = (java_home and shutil.which("java", path=Path(java_home, "bin"))) or shutil.which("java")
    banner = subprocess.run([java, "-version"], capture_output=True, text=True).stderr if java else ""
    release = re.search(r'version "(\d+)', banner)
    if not java or not release or int(release[1]) < oldest:
        raise NoRuntimeError(f"A local Neo4j needs Docker, or Java {oldest} or later with Maven. Install either.")
    return java


def neo4j_jars(version: str) -> Path:
    cache = platformdirs.user_cache_path("happygraph", ensure_exists=True)
    jars = cache / f"neo4j-{version}"
    with FileLock(cache / f"neo4j-{version}.lock"):
        if not jars.exists():
            logging.getLogger("happygraph").info("Fetching Neo4j %s with Maven, once.", version)
            fetch_jars([("org.neo4j", "neo4j", version)], jars)
    return jars


def fetch_jars(artifacts: list[tuple[str, str, str]], folder: Path) -> None:
    """Create `folder` with these Maven artifacts and their runtime dependencies, whole or not at all."""
    if not (maven := shutil.which("mvn")):
        raise NoRuntimeError("A local Neo4j needs Docker, or Maven beside Java. Install either.")
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        Path(scratch, "pom.xml").write_text(_POM.format("".join(_DEPENDENCY.format(*each) for each in artifacts)))
        goal = ["dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=lib"]
        run = subprocess.run([maven, "-B", "-q", *goal], cwd=scratch, capture_output=True, text=True)
        if run.returncode:
            reason = (run.stdout or run.stderr).strip().partition("\n")[0][:300]
            raise DatabaseError(f"Maven could not fetch Neo4j: {reason} Check the version and the network.")
        Path(scratch, "lib").rename(folder)
