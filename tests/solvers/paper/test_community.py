import networkx as nx

from happygraph import solve


def test_community_takes_the_five_commonest_keywords_nearby_and_confirms_them():
    graph = nx.barbell_graph(12, 0)
    graph.add_nodes_from((node, {"attribute": list("abcdefg"[:node])}) for node in range(2, 8))
    graph.add_nodes_from([(20, {"attribute": ["z"]}), (0, {"title": "About C and G"})])
    result = solve(graph, algorithm="community", text="title")
    assert result.predictions[0] == list("abcde")
    assert (result.confirmations[0], result.confirmed) == (["c"], 1)
