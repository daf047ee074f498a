// Give stored relationships their weight. One that has another is kept and counted, unless forced.
UNWIND range(0, size($sources) - 1) AS i
MATCH (source)-[r:<<type>>]->(target) WHERE <<id>>(source) = $sources[i] AND <<id>>(target) = $targets[i]
WITH r, i, $weights[i] AS weight
WITH r, i, weight, coalesce(r.<<weight>> <> weight, true) AS differs, NOT $overwrite AND r.<<weight>> <> weight AS kept
SET r.<<weight>> = CASE WHEN kept THEN r.<<weight>> ELSE weight END
RETURN count(CASE WHEN kept THEN 1 END),
       collect(CASE WHEN differs AND NOT coalesce(kept, false) THEN [$sources[i], $targets[i]] END)
