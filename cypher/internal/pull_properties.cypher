// Some properties of a chunk of nodes, as one list a node.
UNWIND $ids AS i
MATCH (n:<<label>>) WHERE <<id>>(n) = i
RETURN collect([name IN $names | n[name]])
