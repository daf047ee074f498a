"""A job's name, and the prefix of its results."""

from ..options import Job


def prefix_of(job: Job) -> str:
    return job.prefix or job.property


def name_of(job: Job) -> str:
    """Return the job's identity. It survives a change of filter or algorithm."""
    return job.name or f"{'+'.join(sorted(set(job.label))) or 'query'}:{prefix_of(job)}"


def is_named(job: Job) -> bool:
    return bool(job.name or job.label or job.node_query)
