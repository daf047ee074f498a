// Complete stored nodes. A property that already holds something else is kept and counted, unless forced.
UNWIND range(0, size($keys) - 1) AS i
MERGE (n:<<label>> {<<key>>: $keys[i]})
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, $rows[i] AS row
<<drop_fills>>
WITH n, row, properties(n) AS before
SET n += row
WITH n, before, [k IN keys(row) WHERE NOT $overwrite AND before[k] <> row[k]] AS kept,
     any(k IN keys(row) WHERE coalesce($overwrite AND before[k] <> row[k], false) OR before[k] IS NULL) AS is_changed
FOREACH (_ IN kept[..1] | SET n += before)
// They may be outdated now. The load of an export makes them anew.
FOREACH (_ IN CASE WHEN is_changed THEN [1] ELSE [] END | REMOVE n.happygraph_match_keys)
RETURN sum(size(kept)), collect(CASE WHEN is_changed THEN <<id>>(n) END)
