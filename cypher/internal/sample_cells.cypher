// Some properties of a few nodes, to judge their size by.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
RETURN collect([name IN $names | <<cell>>])
