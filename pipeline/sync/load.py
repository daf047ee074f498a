"""`load`: from files into Neo4j."""

from typing import Any

from ...connector.database import Database
from ...connector.load import load_graph
from ...core.errors import InputError
from ...core.graph.values import split_values
from ...formats.source import FileGraph
from ..options import Job


def load(database: Database, graph: FileGraph, job: Job, overwrite: bool = False) -> dict[str, Any]:
    """Store every node column as a property. With a separator, the job's property becomes a list."""
    [label] = job.label
    [relationship] = job.relationship
    key = job.key or "id"
    properties = dict(graph.properties)
    if any(cell not in (None, node) for cell, node in zip(properties.pop(key, []), graph.raw.ids, strict=False)):
        raise InputError(f"The ids are stored as {key!r}, but a column has that name too. Choose another with --key.")
    if job.separator:
        if job.property not in properties:
            raise InputError("--separator splits one column into a list. Name it with --property.")
        properties[job.property] = [split_values(cell, job.separator) or None for cell in properties[job.property]]
    loaded = load_graph(
        database,
        graph.raw,
        properties,
        label=label,
        relationship=relationship,
        key=key,
        weight=job.weight or "weight",
        overwrite=overwrite,
    )
    counts = {name: count for name, count in graph.raw.counts.items() if count}
    return {
        "label": label,
        "relationship": relationship,
        "properties": [key, *properties],
        **loaded._asdict(),
        "counts": counts,
    }
