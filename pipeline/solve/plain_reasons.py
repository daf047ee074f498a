"""What each source of evidence says for a value, in words that need no knowledge of the method."""

from ...solvers.predict.reasons import OWN_PHRASE

NEARBY = "it is common a few links away"
PLAIN_REASONS = {
    "neighbours": "linked nodes have it",
    "outgoing links": "nodes that this one links to have it",
    "incoming links": "nodes that link to this one have it",
    "two links away": "nodes with the same neighbours have it",
    "short diffusion": NEARBY,
    "long diffusion": "it is common in this part of the graph",
    "centred diffusion": "it is commoner here than in the rest of the graph",
    "happy links": "most neighbours have it, or are likely to",
    "happy region": NEARBY,
    "growing regions": NEARBY,
    "adjacent values": "it is often linked to the values that the neighbours have",
    "nearest known": "the nearest known node has it",
    "how common": "many nodes have it",
    "similar neighbourhoods": "nodes with similar links have it",
    "neighbours' predictions": "it is predicted for the neighbours",
    "named in the text": "the text names it",
    "named by neighbours": "the texts of linked nodes name it",
    "the value's words": "its words occur in the text",
    "similar texts": "nodes with similar texts have it",
    "typical words": "the text has words that are typical of it",
    "words and word pairs": "the text has words that are typical of it",
    "own features": "nodes with similar features have it",
    "features nearby": "the features of the nodes around it suggest it",
    "similar blanks": "it is likely for other blanks with similar features",
    "shared tags": "nodes with the same tags have it",
    OWN_PHRASE: "it is a phrase of the text that reads like a keyword",
}


def in_plain_words(sources: list[str]) -> list[str]:
    implied = "the value's words" if "named in the text" in sources else None
    return list(dict.fromkeys(PLAIN_REASONS[source] for source in sources if source != implied))
