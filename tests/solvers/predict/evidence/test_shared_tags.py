from happygraph.solvers.predict.evidence.shared_tags import SharedTags
from support.evidence import Asked, featured

GRAPH = featured(
    {0: ["Ash", "Elm"], 1: ["Ash"], 2: ["Ash", "Elm"], 3: ["Oak"]}, {1: ["owls"], 2: ["owls", "bats"], 3: ["cod"]}
)


def test_the_keywords_of_a_shared_author_s_papers_are_proposed():
    votes = Asked(SharedTags, GRAPH, features="x").proposals(0)["shared tags"]
    assert list(votes) == ["owls", "bats"]
    assert list(Asked(SharedTags, GRAPH, held_out=[2], features="x").proposals(0)["shared tags"]) == ["owls"]
