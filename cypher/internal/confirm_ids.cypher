// The places of the nodes that still have the keys by which their ids were found. Sources are locked, so that two
// loads cannot both create one relationship.
UNWIND range(0, size($ids) - 1) AS i
MATCH (n) WHERE <<id>>(n) = $ids[i]
FOREACH (_ IN CASE WHEN i < $source_count THEN [1] ELSE [] END | SET n.__happygraph_lock = true REMOVE n.__happygraph_lock)
WITH i, n WHERE n:<<label>> AND n.<<key>> = $keys[i]
RETURN collect(i)
