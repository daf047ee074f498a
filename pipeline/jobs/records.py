"""A job's options as its record keeps them."""

import json
from dataclasses import asdict, replace
from typing import Any

from ...connector.records import check_format
from ...core.errors import InputError
from ..options import MODEL_OPTIONS, TERM_FILES, Job, names_of
from .names import prefix_of

# These do not change a result, so changing them does not switch off the safety stop.
OPERATIONAL = "name", "query_timeout", "retry_seconds", "lease_seconds", "keep_runs", *MODEL_OPTIONS
UNORDERED = "label", "relationship", "via", "missing", "features", "exclude"  # Not `text`, whose first is the title.


def recorded_options(job: Job) -> str:
    """Return the options that differ from the defaults, so that a new option does not look like a change."""
    defaults = asdict(Job())
    chosen = {name: value for name, value in asdict(job).items() if value != defaults[name]}
    return json.dumps({name: value for name, value in chosen.items() if name not in OPERATIONAL}, sort_keys=True)


def job_from_record(record: dict[str, Any]) -> Job:
    """Return the job as it last succeeded."""
    check_format(record)
    options = options_in(record) | {"property": record["property"], "prefix": record["prefix"]}
    for name in sorted(options.keys() - names_of(Job)):
        raise InputError(f"The job {record['name']!r} has the option {name!r} of a newer happygraph. Upgrade this one.")
    return Job(name=record["name"], **options)


def options_in(record: dict[str, Any]) -> dict[str, Any]:
    try:
        return dict(json.loads(record.get("options", "{}")))
    except (TypeError, ValueError):  # A newer format may keep them in another way.
        return {}


def has_same_options(record: dict[str, Any], job: Job, terminology: str | None = None) -> bool:
    """Say whether the job last succeeded with these options, in whatever order they were given.

    The files of terms count by the digest of their `terminology`, and not by where they lie.
    """

    no_files: dict[str, Any] = dict.fromkeys(TERM_FILES)

    def canonical(each: Job) -> str:
        unordered: dict[str, Any] = {name: sorted(set(getattr(each, name))) for name in UNORDERED}
        return recorded_options(replace(each, prefix=prefix_of(each), **unordered, **no_files))

    is_comparable = "options" in record and record.get("terminology") == terminology
    return is_comparable and canonical(job_from_record(record)) == canonical(job)
