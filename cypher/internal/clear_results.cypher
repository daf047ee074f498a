// Remove a job's results from a batch. The value itself goes only if it is still the one we filled in.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, n.<<property>> = n.<<filled>> AS ours
// Nodes that are already clear are counted too, so a batch that is run again reports the same number.
FOREACH (_ IN CASE WHEN n.<<job>> = $job AND ours THEN [1] ELSE [] END | REMOVE n.<<property>>)
FOREACH (_ IN CASE WHEN n.<<job>> = $job THEN [1] ELSE [] END |
  REMOVE n.<<predicted>>, n.<<confidence>>, n.<<happiness>>, n.<<happy>>, n.<<filled>>, n.<<job>>
  // Ours are always lists. Anything else under these names was put there by someone else.
  FOREACH (_ IN CASE WHEN n.<<confirmed>> IS :: LIST<ANY> THEN [1] ELSE [] END | REMOVE n.<<confirmed>>)
  FOREACH (_ IN CASE WHEN n.<<predicted_new>> IS :: LIST<ANY> THEN [1] ELSE [] END | REMOVE n.<<predicted_new>>))
RETURN count(n)
