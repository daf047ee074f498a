"""Where the database is, and how to log in."""

import io
import os
from dataclasses import dataclass, field
from pathlib import Path

import dotenv
import neo4j

from ..core.errors import InputError
from ..core.flags import flag

DEFAULTS = {"uri": "bolt://localhost:7687", "username": "neo4j", "password": None, "database": None}


@dataclass(frozen=True)
class Connection:
    uri: str
    username: str = "neo4j"
    password: str | None = field(default=None, repr=False)
    database: str | None = None

    def open(self) -> neo4j.Driver:
        # Neither message repeats the address, in case a password was typed into it.
        if "@" in self.uri:
            raise InputError("The address holds a user name or password. Use NEO4J_USERNAME and NEO4J_PASSWORD.")
        auth = None if self.password is None else (self.username, self.password)
        try:
            return neo4j.GraphDatabase.driver(self.uri, auth=auth, connection_timeout=15, telemetry_disabled=True)
        except (neo4j.exceptions.ConfigurationError, ValueError):
            raise InputError(
                f"The address is not a Neo4j URI. Set NEO4J_URI or {flag('uri')} to one like bolt://localhost:7687 or "
                "neo4j+s://HOST."
            ) from None


def find_connection(env_file: str | Path | None = None, **given: str | None) -> Connection:
    """Take each setting from the first that has it: the caller, the env file, the environment, the default."""
    from_file = _read_env_file(Path(env_file)) if env_file else {}
    settings = {}
    for setting, default in DEFAULTS.items():
        variable = f"NEO4J_{setting.upper()}"
        settings[setting] = given.get(setting) or from_file.get(variable) or os.environ.get(variable) or default
    return Connection(str(settings["uri"]), str(settings["username"]), settings["password"], settings["database"])


def _read_env_file(path: Path) -> dict[str, str | None]:
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check {flag('env_file')}.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    settings = dotenv.dotenv_values(stream=io.StringIO(text, newline=None), interpolate=False)
    if not any(variable.startswith("NEO4J_") for variable in settings):
        raise InputError(f"{path} sets no NEO4J_ variable. It needs lines such as NEO4J_URI=bolt://localhost:7687.")
    return dict(settings)
