"""`happygraph.toml`: named jobs under `[jobs.NAME]`, and at the top the keys that they share."""

import logging
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...core.errors import InputError, suggestion
from ...core.flags import flag_of
from ...formats.decoding import InputFile
from ..options import TERM_FILES, Job, Login, OptionError, names_of

log = logging.getLogger("happygraph")
DEFAULT_PATH = Path("happygraph.toml")
FORMAT_VERSION = 1
KEYS = {*names_of(Job), *names_of(Login), "schedule", "cluster"} - {"name", "password"}
FOR_LOADING = (
    *("name", "label", "relationship", "key", "property", "prefix"),
    *("weight", "separator", "missing", "exact_values"),
)


def settings_from_file(path: Path | None, flags: dict[str, Any], all_jobs: bool = False) -> dict[str, Any]:
    """Return the chosen job's settings, overridden by the flags. With `all_jobs`, choosing none is fine."""
    if path is None and not DEFAULT_PATH.exists():
        return flags
    path = path or DEFAULT_PATH
    shared, jobs = _read(path)
    name = flags.get("name", next(iter(jobs)) if len(jobs) == 1 else None)
    if name is None and jobs and not all_jobs:
        raise InputError(f"{path} has several jobs. Choose one with --job: {', '.join(jobs)}.")
    if name and jobs and name not in jobs and not all_jobs and not {"label", "node_query"} & flags.keys():
        raise InputError(f"{path} has no job {name!r}. {suggestion(name, jobs)}")
    settings = shared | jobs.get(name or "", {}) | ({"name": name} if name else {})
    if "name" not in flags and not all_jobs and _names_other_nodes(settings, flags):
        log.info("The flags choose other nodes than %s does, so only its connection is used.", path)
        settings = _only(settings, names_of(Login))
    if "env_file" in flags:
        settings = {key: value for key, value in settings.items() if key not in names_of(Login)}
    return settings | flags


def _names_other_nodes(settings: dict[str, Any], flags: dict[str, Any]) -> bool:
    """Such flags mean a job of their own. With the file's name, they would clear its results."""

    def nodes_of(options: dict[str, Any]) -> tuple[set[str], str | None]:
        job = Job(label=options.get("label", ()), node_query=options.get("node_query"))
        return set(job.label), job.node_query

    return any(nodes_of(settings)) and nodes_of(settings | flags) != nodes_of(settings)


def login_from_file(path: Path | None, flags: dict[str, Any]) -> dict[str, Any]:
    """Return the flags with only the file's connection, for commands that look a job up in the database."""
    settings = settings_from_file(path, flags, all_jobs=True)
    return _only(settings, names_of(Login)) | flags


def settings_for_loading(path: Path | None, flags: dict[str, Any]) -> dict[str, Any]:
    """Only a file that is named counts, or a script that loads would start to write to another database."""
    if path is None:
        if "name" in flags:
            raise InputError("--job chooses a job of the job file. Name that file with --config.")
        if DEFAULT_PATH.exists():
            log.info("load does not read %s unless it is given as --config.", DEFAULT_PATH)
        return flags
    settings = settings_from_file(path, _only(flags, ("name", "env_file")))
    login = _only(settings, names_of(Login))
    chosen = _only(settings, FOR_LOADING)
    job = Job(**chosen)
    if job.label and flags.get("label", job.label[0]) not in job.label:
        if "name" in flags:
            raise InputError(f"The job {job.name!r} does not have that label. Leave out --label or --job.")
        log.info("--label names other nodes than %s does, so only its connection is used.", path)
        return login | flags
    for key in "label", "relationship":
        is_open = len(getattr(job, key)) > 1 or (key == "label" and "node_query" in settings)
        if is_open and key not in flags:
            raise InputError(f"The job in {path} does not have just one {key}. Choose one with {flag_of(key)}.")
    return login | chosen | flags


def _only(settings: dict[str, Any], keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if key in keys}


def _read(path: Path) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    try:
        document = tomllib.loads(InputFile(path, "utf-8", advice="Save it as UTF-8.").text())
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path} is not valid TOML: {error}. Texts need plain quotes, as in label = "Paper".'
        ) from None
    if (version := document.pop("version", FORMAT_VERSION)) != FORMAT_VERSION:
        raise InputError(
            f"{path} has version = {version!r}, "
            f"and this happygraph reads version = {FORMAT_VERSION}. Upgrade it, or correct that."
        )
    jobs = document.pop("jobs", {})
    if not isinstance(jobs, dict) or not all(isinstance(job, dict) for job in jobs.values()):
        raise InputError(f"{path}: each job is a table of its own. Start it with a line such as [jobs.keywords].")
    return _checked(path, "", document), {name: _checked(path, f" in [jobs.{name}]", job) for name, job in jobs.items()}


def _checked(path: Path, place: str, table: dict[str, Any]) -> dict[str, Any]:
    settings = {key.replace("-", "_"): value for key, value in table.items()}
    if len(settings) < len(table):
        raise InputError(f"{path}: a key is set twice{place}, once with - and once with _. Keep one.")
    for key in settings:
        if key == "password":
            raise InputError(f"{path}: a password does not belong in a job file. Use NEO4J_PASSWORD or env-file.")
        if key not in KEYS:
            choices = [known.replace("_", "-") for known in KEYS] + ([] if place else ["jobs"])
            raise InputError(f"{path}: unknown key {key!r}{place}. {suggestion(key, choices)}")
    try:
        for group in Job, Login:
            group(**_only(settings, names_of(group)))
    except OptionError as error:
        raise InputError(f"{path}{place}: {flag_of(error.name).removeprefix('--')} {error.problem}") from None
    for key in settings.keys() & {"env_file", "model_folder", *TERM_FILES}:
        # Cron starts elsewhere, so a path is relative to the file that names it.
        settings[key] = str(path.parent / Path(settings[key]).expanduser())
    return settings
