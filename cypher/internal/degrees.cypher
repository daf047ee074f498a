// How many links each of some nodes has.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
RETURN collect(i), collect(COUNT { (n)-[<<types>>]-() })
