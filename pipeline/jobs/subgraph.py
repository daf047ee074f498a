"""A job's subgraph, for a command that writes nothing."""

from dataclasses import replace

from ...connector.database import Database
from ...connector.read.preflight import check_names
from ...connector.read.pull import pull
from ...core.graph.dataset import Dataset
from ..options import Job, columns_of
from ..solve.task import dataset_of
from .checks import check_job
from .selection import selection_of


def read_subgraph(database: Database, job: Job, force: bool = False, split_by: str | None = None) -> Dataset:
    check_job(job)
    selection = replace(selection_of(job, is_shown=True), columns=columns_of(job, split_by))
    check_names(database, selection)
    return dataset_of(pull(database, selection, force).raw, job)
