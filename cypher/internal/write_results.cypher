// Write a batch, all of a node's results at once. Running it twice changes nothing more.
UNWIND range(0, size($ids) - 1) AS i
MATCH (n<<labels>>) WHERE <<id>>(n) = $ids[i]
// Lock before looking. Otherwise a value that another transaction is about to commit is overwritten.
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, i, n.<<property>> AS now, $was[i] AS was, n.<<property>> = n.<<filled>> AS ours
// It is still the node that was read (a key that is NaN, or a date beyond Python's, is compared as text),
WHERE ($keys[i] IS NULL OR <<key>> = $keys[i] OR toStringList([] + <<key>>) = toStringList([] + $keys[i]))
// nobody has changed its value (NaN differs from itself),
  AND (now IS NULL AND was IS NULL OR now = was OR ours OR now <> now AND was <> was)
// nor decided anything that this run has not seen,
  AND coalesce(<<decided>>, []) = coalesce($decided[i], [])
// and the result properties are free or this job's.
  AND (n.<<job>> = $job OR coalesce(n.<<job>>, n.<<predicted>>, n.<<confidence>>, n.<<confirmed>>,
                                    n.<<predicted_new>>, n.<<predicted_at>>, n.<<happiness>>, n.<<happy>>,
                                    n.<<filled>>) IS NULL)
SET n.<<predicted_at>> = CASE WHEN $predicted[i] IS NULL THEN null
                              WHEN n.<<predicted>> = $predicted[i] THEN coalesce(n.<<predicted_at>>, datetime())
                              ELSE datetime() END
// Provisional scores never replace stored ones, since a worker that was cut off may write them very late.
WITH n, i, ours, CASE WHEN $is_provisional[i] AND n.<<happiness>> IS NOT NULL THEN [n.<<happiness>>, n.<<happy>>]
                      ELSE [$happiness[i], $happy[i]] END AS scores
SET n.<<predicted>> = $predicted[i], n.<<confidence>> = $confidence[i], n.<<confirmed>> = $confirmed[i],
    n.<<happiness>> = scores[0], n.<<happy>> = scores[1], n.<<filled>> = $filled[i], n.<<job>> = $job,
    n.<<predicted_new>> = $predicted_new[i]
FOREACH (_ IN CASE WHEN ours OR $filled[i] IS NOT NULL THEN [1] ELSE [] END | SET n.<<property>> = $filled[i])
RETURN collect(i)
