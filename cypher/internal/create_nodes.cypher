// Create the nodes whose keys are new, which is several times quicker than MERGE, and return where the others stand.
// In a query that writes, looking up a unique key locks it, so that nobody else can create that node meanwhile.
UNWIND range(0, size($keys) - 1) AS i
OPTIONAL MATCH (stored:<<label>> {<<key>>: $keys[i]})
FOREACH (_ IN CASE WHEN stored IS NULL THEN [1] ELSE [] END | CREATE (n:<<label>> {<<key>>: $keys[i]}) SET n += $rows[i])
RETURN collect(DISTINCT CASE WHEN stored IS NOT NULL THEN i END)
