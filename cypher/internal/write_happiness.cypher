// Only a node that carries this job's results gets the scores, which no newcomer with the same id does.
WITH head(COLLECT { MATCH (r:HappygraphRun {job: $job, run: $run}) RETURN r.started }) AS started
UNWIND range(0, size($ids) - 1) AS i
MATCH (n) WHERE <<id>>(n) = $ids[i]
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, i, started WHERE n.<<job>> = $job
SET n.<<happiness>> = $happiness[i], n.<<happy>> = $happy[i]
RETURN count(CASE WHEN NOT coalesce(n.<<predicted_at>> >= started, false) THEN 1 END)
