"""Graphs in Neo4j that grow between syncs."""

import happygraph
from happygraph import Job
from support.graphs import homophilous, papers_of_one_field

QUICK = {"label": "Paper", "refit_every": "7d", "model_folder": "models"}
FLAGS = "sync", "--label", "Paper", "--refit-every", "7d", "--model-folder", "models"
KEYWORDS = {"text": "title", "new_values": True, "balanced": True}


class Growing:
    """A graph of which the nodes from `start` on arrive later."""

    def __init__(self, db, graph, start, **options):
        self.db = db
        self.graph = graph
        self.end = start
        self.options = options
        db.add(graph.subgraph(range(start)))

    def sync(self, **options):
        return happygraph.sync(self.db.driver, Job(**QUICK | self.options | options))

    def whole(self, **options):
        return happygraph.sync(self.db.driver, Job(label="Paper", **self.options), **options)

    def grow(self, count):
        new = range(self.end, self.end + count)
        self.end += count
        rows = [{"id": node, **self.graph.nodes[node]} for node in new]
        self.db.run("UNWIND $rows AS row CREATE (n:Paper) SET n = row", rows=rows)
        links = [list(link) for link in self.graph.subgraph(range(self.end)).edges(data=True) if max(link[:2]) in new]
        query = (
            "UNWIND $links AS l MATCH (a:Paper {id: l[0]}), (b:Paper {id: l[1]}) CREATE (a)-[r:CITES]->(b) SET r = l[2]"
        )
        self.db.run(query, links=links)
        return set(new)


def topics(db, start=500, **options):
    graph, truth = homophilous(700)
    scene = Growing(db, graph, start, **options)
    scene.truth = truth
    assert scene.sync().changes.kind == "refit"
    return scene


def keywords(db, **options):
    graph, truth = papers_of_one_field(400)
    scene = Growing(db, graph, 340, **KEYWORDS | options)
    scene.truth = truth
    assert scene.sync().changes.kind == "refit"
    return scene
