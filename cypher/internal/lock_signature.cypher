// Lock nodes that have no key, and read what they look like now.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH i, n
RETURN collect(i), collect(<<signature>>)
