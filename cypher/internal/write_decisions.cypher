// The nodes are locked, and these lists were made from what they held.
UNWIND $nodes AS node
MATCH (n) WHERE <<id>>(n) = node.id
SET n.<<accepted>> = node.accepted, n.<<rejected>> = node.rejected
