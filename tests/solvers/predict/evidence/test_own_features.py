from happygraph.solvers.predict.evidence.own_features import OwnFeatures
from support.evidence import Asked, featured

TAGS = {0: ["owl"], 1: ["owl", "lark"], 2: ["owl"], 3: ["pike"], 4: ["pike", "carp"], 5: None, 6: ["unheard of"]}
GRAPH = featured(TAGS, {1: "birds", 2: "birds", 3: "fish", 4: "fish"})


def test_a_node_without_links_is_proposed_the_value_of_those_like_it():
    asked = Asked(OwnFeatures, GRAPH, features="x")
    assert asked.proposals(0)["own features"].keys() == {"birds"}
    assert min(asked.features(0, "birds").values()) > 0 > max(asked.features(0, "fish").values())
    assert asked.covered() == {0, 1, 2, 3, 4}


def test_held_out_nodes_teach_nothing():
    assert set(Asked(OwnFeatures, GRAPH, held_out=[1, 2], features="x").features(1, "birds").values()) == {0}
