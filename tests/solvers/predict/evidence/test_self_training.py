from happygraph.solvers.predict.evidence.self_training import SelfTraining
from support.evidence import Asked, best, featured


def test_a_tag_that_no_known_node_has_is_learnt_from_the_blanks():
    tags = {"a": ["owl"], "b": ["pike"], "x": ["lark"]}
    tags |= {node: ["owl", "lark"] if node % 2 else ["pike", "carp"] for node in range(10)}
    asked = Asked(SelfTraining, featured(tags, {"a": "birds", "b": "fish"}), features="x")
    birds, fish = (asked.features("x", value) for value in ("birds", "fish"))
    assert best(asked.proposals("x")["similar blanks"]) == "birds"
    assert birds.keys() == {"regression", "terms", "smoothed"}
    assert all(birds[aspect] > fish[aspect] for aspect in birds)


def test_it_does_not_apply_to_lists():
    assert not Asked(SelfTraining, featured({0: "owl"}, {1: ["birds"]}), features="x").applies
