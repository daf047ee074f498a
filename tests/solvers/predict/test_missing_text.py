import random

import networkx as nx
import pytest

from happygraph import solve


def papers(is_list):
    """An abstract always gives the topic away, and a title half the time. Only the known papers have abstracts."""
    dice = random.Random(0)
    graph = nx.Graph()
    truth = {}
    for node in range(1_200):
        topic = f"topic{dice.randrange(8)}"
        truth[node] = [topic] if is_list else topic
        graph.add_node(node, title=f"On {topic if dice.random() < 0.5 else f'topic{dice.randrange(8)}'}")
        if node % 2:
            graph.nodes[node].update(attribute=truth[node], abstract=f"About {topic}, and more on {topic}.")
    return graph, truth


@pytest.mark.parametrize("is_list", [True, False])
def test_abstracts_that_the_blanks_lack_neither_mislead_nor_flatter(is_list):
    graph, truth = papers(is_list)
    alone, both = (solve(graph, text=text, top=1) for text in (["title"], ["title", "abstract"]))
    right_alone, right = (
        sum(truth[node] == own for node, own in each.predictions.items()) / 600 for each in (alone, both)
    )
    assert right >= right_alone - 0.005
    assert both.accuracy.expected == pytest.approx(right, abs=0.06)
    assert (both.counts["without_abstract"], "without_abstract" in alone.counts) == (600, False)
