// Only a node that carries this job's results gets the scores, which no newcomer with the same id does.
UNWIND range(0, size($ids) - 1) AS i
MATCH (n) WHERE <<id>>(n) = $ids[i]
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, i WHERE n.<<job>> = $job
SET n.<<happiness>> = $happiness[i], n.<<happy>> = $happy[i]
RETURN count(n)
