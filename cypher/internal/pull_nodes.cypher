// One record of parallel lists for a chunk of nodes: the driver's cost is per record.
// List comprehensions keep nulls, where `collect` would drop them and shift the lists.
UNWIND $ids AS i
MATCH (n<<labels>>) WHERE <<id>>(n) = i AND NOT n:HappygraphJob|HappygraphRun|HappygraphChange
WITH n, n AS node
WHERE (<<where>>
)
// A map takes one pass over a node's stored properties, where each `n.property` would take its own.
WITH collect(n) AS nodes, collect(n {<<projection>>}) AS projected
RETURN [n IN nodes | <<id>>(n)], <<columns>>
