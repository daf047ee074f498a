from happygraph.solvers.predict.evidence.nearby_features import NearbyFeatures
from support.evidence import Asked, featured


def test_a_node_without_features_is_judged_by_those_around_it():
    tags = {"near owl": "owl", "by birds": "owl", "by fish": "pike", "other": "pike"}
    links = [("x", "near owl"), ("a", "by birds"), ("b", "by fish")]
    asked = Asked(NearbyFeatures, featured(tags, {"a": "birds", "b": "fish"}, links), features="x")
    birds, fish = (asked.features("x", value) for value in ("birds", "fish"))
    assert birds.keys() == {"neighbours", "smoothed"}
    assert min(birds.values()) > 0 > max(fish.values())
