"""A job's part of the database."""

from ... import cypher
from ...connector.selection import Selection, parse_values_from
from ...core.columns import DOCUMENT_TYPE, DOI, YEAR
from ...core.errors import InputError
from ...core.flags import flag
from ...core.results import leaking_feature, result_names
from ..options import Job, columns_of
from .names import prefix_of


def selection_of(job: Job, is_shown: bool = False) -> Selection:
    """Papers that are shown to a person need their DOI and year too."""
    values_from = parse_values_from(job.values_from) if job.values_from else None
    if values_from and job.in_place:
        raise InputError(
            f"{flag('in_place')} cannot fill linked nodes. Sync without it, then run `happygraph query link`."
        )
    if values_from and values_from.type in (*job.relationship, *job.via):
        raise InputError(f"{values_from.type} gives the values, so it cannot also be a link. Name it only once.")
    results = result_names(prefix_of(job))
    for name in set(job.features).intersection(results):
        raise leaking_feature(name)
    if clash := next(
        (name for name in (job.key, *(column.name for column in columns_of(job))) if name in results), None
    ):
        raise InputError(f"The results would overwrite {clash!r}. Choose another {flag('prefix')}.")
    if job.key == job.property:
        raise InputError(f"{job.key!r} cannot be both the key and the property to fill in. Change {flag('key')}.")
    return Selection(
        labels=tuple(job.label),
        relationships=tuple(job.relationship),
        where=job.where,
        key=job.key,
        via=tuple(job.via),
        via_max_degree=job.via_max_degree,
        values_from=values_from,
        node_query=job.node_query,
        link_query=job.link_query,
        weight=job.weight,
        columns=columns_of(job),
        optional_columns=(DOCUMENT_TYPE,) * job.balanced + (DOI, YEAR) * is_shown,
        property=job.property,
        separator=job.separator,
        prefix=prefix_of(job),
        in_place=job.in_place,
    )


def title_of(job: Job) -> str:
    """Return Cypher for what a person knows the node `n` by."""
    return f"n.{cypher.name(job.text[0])}" if job.text else "coalesce(n.title, n.name)"
