// Remove a job's results from a batch. The value itself goes only if it is still the one we filled in.
WITH NOT EXISTS { (j:HappygraphJob {name: $job}) WHERE j.format_version < 3 } AS has_times
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, has_times, n.<<property>> = n.<<filled>> AS ours
// Nodes that are already clear are counted too, so a batch that is run again reports the same number.
FOREACH (_ IN CASE WHEN n.<<job>> = $job AND ours THEN [1] ELSE [] END | REMOVE n.<<property>>)
FOREACH (_ IN CASE WHEN n.<<job>> = $job THEN [1] ELSE [] END |
  REMOVE n.<<predicted>>, n.<<confidence>>, n.<<happiness>>, n.<<happy>>, n.<<filled>>, n.<<job>>
  // Ours are always lists, or a time. Anything else under these names was put there by someone else.
  FOREACH (_ IN CASE WHEN has_times AND n.<<predicted_at>> IS :: ZONED DATETIME THEN [1] ELSE [] END |
    REMOVE n.<<predicted_at>>)
  FOREACH (_ IN CASE WHEN n.<<confirmed>> IS :: LIST<ANY> THEN [1] ELSE [] END | REMOVE n.<<confirmed>>)
  FOREACH (_ IN CASE WHEN n.<<predicted_new>> IS :: LIST<ANY> THEN [1] ELSE [] END | REMOVE n.<<predicted_new>>))
RETURN count(n)
