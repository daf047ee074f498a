"""The functions that change no database."""

import sys
import time
from collections.abc import Sequence
from typing import Any, Unpack

from ...core.errors import InputError
from ...core.graph.dataset import Dataset
from ..options import NAMES, Job, Options, checked
from ..solve import evaluate as evaluation
from ..solve import explain as explanation
from ..solve.run import solve_dataset
from .arguments import Arguments, documents, names_arguments
from .result import Result, result_of
from .sources import read


@names_arguments
@documents(Arguments)
def solve(graph: Any, property: str = "attribute", **options: Unpack[Arguments]) -> Result:
    """Fill in the blanks of a graph, which is left unchanged. Raises InputError.

    Args:
        graph: A NetworkX graph; a data frame of links, with a frame as `nodes`; a SciPy sparse matrix, with an array of
            values or a frame as `nodes`; or one or more paths.
        property: The property or column to fill in. For exports, the default is their keywords.

    >>> import networkx as nx
    >>> path = nx.path_graph(6)
    >>> path.nodes[0]["club"], path.nodes[5]["club"] = "red", "blue"
    >>> solve(path, property="club").predictions
    {1: 'red', 2: 'red', 3: 'blue', 4: 'blue'}
    """
    started = time.perf_counter()
    dataset, chosen = read(graph, {**options, "property": property})
    return result_of(solve_dataset(dataset, chosen, time.perf_counter() - started))


@names_arguments
@documents(Arguments)
def evaluate(
    graph: Any,
    property: str = "attribute",
    *,
    algorithms: str | Sequence[str] = (),
    hide: float = 0.2,
    split_by: str | None = None,
    job: Job | None = None,
    database: str | None = None,
    **options: Unpack[Arguments],
) -> evaluation.Evaluation:
    """Hide a share of the known values, and compare how well the algorithms bring them back.

    Args:
        graph: As for `solve`, or a Neo4j driver.
        property: The property or column to fill in. For exports, the default is their keywords.
        algorithms: Those to compare. By default all but `exact`.
        hide: The share of the known values to hide.
        split_by: Hide the values that come last by this property, such as the year, and not random ones.
        job: With a driver: the nodes to read, and all other options.
        database: The database's name. By default the account's home database.
    """
    evaluation.check_share(hide)
    names = list(checked("algorithms", algorithms or (), NAMES))
    names += [options.pop("algorithm")] if "algorithm" in options else []
    dataset, chosen = _read(graph, {**options, "property": property}, job, database, split_by)
    return evaluation.evaluate(dataset, chosen, names or evaluation.default_algorithms(chosen.objective), hide)


@names_arguments
@documents(Arguments)
def explain(
    graph: Any,
    node: Any,
    property: str = "attribute",
    *,
    job: Job | None = None,
    database: str | None = None,
    **options: Unpack[Arguments],
) -> explanation.Explanation:
    """Say why `predict` gives a node its values.

    Args:
        graph: As for `solve`, or a Neo4j driver.
        node: Its id, key or DOI, or words of its title.
        property: The property or column to fill in. For exports, the default is their keywords.
        job: With a driver: the nodes to read, and all other options.
        database: The database's name. By default the account's home database.
    """
    return explanation.explain(*_read(graph, {**options, "property": property}, job, database), node)


def _read(
    graph: Any, arguments: dict[str, Any], job: Job | None, database: str | None, split_by: str | None = None
) -> tuple[Dataset, Options]:
    neo4j = sys.modules.get("neo4j")  # Whoever has a driver has imported it.
    if not (neo4j and isinstance(graph, neo4j.Driver)):
        if job or database:
            raise InputError("job= and database= go with a Neo4j driver. Leave them out.")
        return read(graph, arguments, split_by)
    if job is None or arguments != {"property": Options.property}:
        raise InputError(
            "With a driver, give the nodes, the property and all other options as job=happygraph.Job(...)."
        )
    from ..jobs.checks import check_job
    from ..jobs.lookup import open_database
    from ..jobs.subgraph import read_subgraph

    check_job(job)
    return read_subgraph(open_database(graph, job, database), job, split_by=split_by), job
