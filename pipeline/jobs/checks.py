"""What is wrong with a job whatever the database holds."""

import re
from functools import partial

from ...core.errors import InputError
from ...core.flags import flag
from ...core.results import result_names
from ..options import Job
from ..solve.task import algorithm_of
from .names import prefix_of
from .selection import selection_of


def check_job(job: Job, on_cluster: bool = False) -> None:
    """Raise for what is wrong with the job whatever the database holds."""
    if not isinstance(job, Job):
        raise InputError(f"Expected a happygraph.Job, but got a {type(job).__name__}.")
    if not job.label and not job.node_query:
        raise InputError(f"Say which nodes to work on, with {flag('label')} or {flag('node_query')}.")
    algorithm = algorithm_of(job)
    selection_of(job)
    if job.refit_every and not algorithm.keeps_models:
        raise InputError(
            f"{job.algorithm} colours the whole graph at once, and has no model to keep. Leave out "
            f"{flag('refit_every')}, or use predict."
        )
    if job.changed_at and not job.refit_every:
        raise InputError(
            f"{flag('changed_at')} chooses nodes for a quick sync. Add {flag('refit_every', '7d')}, or leave it out."
        )
    if job.changed_at in result_names(prefix_of(job)):
        raise InputError(
            f"{job.changed_at!r} is a result of this job. Give {flag('changed_at')} a timestamp of your own."
        )
    if job.stream and (obstacle := obstacle_to_streaming(job)):
        raise InputError(f"{obstacle} Or leave out {flag('stream')}.")
    if on_cluster and not algorithm.distributes:
        raise InputError(
            f"{job.algorithm} needs the whole graph in one place. Leave out {flag('cluster')}, or use predict."
        )
    if on_cluster and (job.via or job.link_query):
        raise InputError(
            f"On a cluster each worker reads its own nodes' relationships, which {flag('via')} and "
            f"{flag('link_query')} are not. Store those links as relationships, or leave out {flag('cluster')}."
        )


def obstacle_to_streaming(job: Job) -> str | None:
    if not algorithm_of(job).keeps_models:
        return f"{job.algorithm} colours the whole graph at once. Use predict."
    if not job.text:
        return f"Only keyword lists with text can be streamed. Name the text with {flag('text')}."
    if job.node_query:
        return f"Blocks cannot follow {flag('node_query')}. Choose the nodes with {flag('label')} and {flag('where')}."
    for name in filter(partial(getattr, job), ("via", "link_query")):
        return f"A block reads its own nodes' relationships, which {flag(name)} does not give. Store those links."
    return None


def warnings_about_job(job: Job) -> list[str]:
    reads_property = re.search(rf"\.`?{re.escape(job.property)}(?!\w)", f"{job.where} {job.node_query}")
    if not job.in_place or not reads_property:
        return []
    return [
        f"The selection reads {job.property!r}, which {flag('in_place')} changes. A node that drops out by being "
        f"filled is cleared by the next run. Keep such nodes in, with OR n.{prefix_of(job)}_filled IS NOT NULL."
    ]
