"""A seeded generator of the homophily model: preferential attachment with colours (Li, Li and others, 2011)."""

import numpy as np

from ...core.compiled import Ints, kernel


def homophily_graph(
    nodes: int, colour_count: int, links_each: int = 5, loyalty: float = 0.75, seed: int = 0
) -> tuple[Ints, Ints, Ints]:
    """Return link sources, link targets and each node's colour.

    Nodes arrive in turn. Each links to `links_each` earlier ones, chosen in proportion to their degree:
    within its own colour with probability `loyalty`, otherwise anywhere. Colours differ in popularity.
    """
    random = np.random.default_rng(seed)
    popularity = 1 / np.sqrt(np.arange(1, colour_count + 1))
    colours = random.choice(colour_count, nodes, p=popularity / popularity.sum()).astype(np.int32)
    colours[:colour_count] = np.arange(min(colour_count, nodes))
    order = np.argsort(colours, kind="stable").astype(np.int32)
    starts = np.searchsorted(colours[order], np.arange(colour_count))
    targets = _attach(colours, order, starts, links_each, loyalty, int(random.integers(2**31)))
    return np.repeat(np.arange(1, nodes, dtype=np.int32), links_each), targets[links_each:], colours


@kernel
def _attach(colours: Ints, by_colour: Ints, starts: Ints, links_each: int, loyalty: float, seed: int) -> Ints:
    """Choose by degree without counting: take an earlier node or, as often, the far end of one of its links."""
    np.random.seed(seed)
    targets = np.zeros(len(colours) * links_each, np.int32)
    arrived = np.zeros(len(starts), np.int64)
    arrived[colours[0]] = 1
    for node in range(1, len(colours)):
        colour = colours[node]
        for link in range(node * links_each, (node + 1) * links_each):
            loyal = arrived[colour] > 0 and np.random.random() < loyalty
            earlier = (
                by_colour[starts[colour] + np.random.randint(arrived[colour])] if loyal else np.random.randint(node)
            )
            cited = targets[earlier * links_each + np.random.randint(links_each)]
            copies = np.random.random() < 0.5 and (not loyal or colours[cited] == colour)
            targets[link] = cited if copies else earlier
        arrived[colour] += 1
    return targets
