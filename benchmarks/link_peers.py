"""Other tools that predict a value from the links alone. Each takes codes with -1 for a blank, and returns codes."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from measure import timed
from networkx.algorithms import node_classification
from scipy import sparse
from servers import CREATE_LINKS, big_server

from happygraph.connector.database import Database
from happygraph.core.compiled import Floats, Ints

SCIKIT_NETWORK = "DiffusionClassifier", "PageRankClassifier"
NETWORKX = "harmonic_function", "local_and_global_consistency"
FAST_RP = """CALL gds.fastRP.stream('g', {embeddingDimension: 256, iterationWeights: [0, 1, 1, 1], randomSeed: 1})
YIELD nodeId, embedding RETURN embedding ORDER BY gds.util.asNode(nodeId).row"""


def classify(peer: str, adjacency: Any, known: Ints) -> tuple[float, Ints]:
    """Run a peer at its defaults. The seconds leave out the conversion to its own graph type."""
    if peer in SCIKIT_NETWORK:
        from sknetwork import classification

        matrix = sparse.csr_matrix(adjacency.copy())
        return timed(lambda: getattr(classification, peer)().fit_predict(matrix, known))
    network: Any = nx.empty_graph(len(known))
    network.add_edges_from(np.transpose(sparse.triu(adjacency).nonzero()).tolist())
    nx.set_node_attributes(network, {node: code for node, code in enumerate(known.tolist()) if code >= 0}, "label")
    return timed(lambda: np.array(getattr(node_classification, peer)(network)))


@contextmanager
def fast_rp() -> Iterator[Callable[[Any], Floats]]:
    """Yield a function from an adjacency matrix to the embeddings that Neo4j's Graph Data Science gives its nodes."""
    with (
        tempfile.TemporaryDirectory() as home,
        big_server(Path(home), with_gds=True) as server,
        server.connection.open() as driver,
    ):
        database = Database(driver)

        def embed(adjacency: Any) -> Floats:
            create = "UNWIND range(0, $nodes - 1) AS row CREATE (n {row: row}) RETURN collect(id(n))"
            ids = np.array(database.rows(create, write=True, nodes=adjacency.shape[0])[0][0])
            sources, targets = (ids[ends].tolist() for ends in sparse.triu(adjacency).nonzero())
            database.rows(CREATE_LINKS, write=True, sources=sources, targets=targets)
            database.rows("CALL gds.graph.project('g', '*', {CITES: {orientation: 'UNDIRECTED'}})")
            embeddings = np.array([embedding for (embedding,) in database.rows(FAST_RP)], np.float32)
            database.rows("CALL gds.graph.drop('g') YIELD graphName RETURN graphName")
            database.rows("MATCH (n) DETACH DELETE n", write=True)
            return embeddings

        yield embed


def classify_embeddings(embeddings: Floats, known: Ints) -> Ints:
    from sklearn.linear_model import LogisticRegression

    model = LogisticRegression(C=10, max_iter=300).fit(embeddings[known >= 0], known[known >= 0])
    return np.asarray(model.predict(embeddings))
