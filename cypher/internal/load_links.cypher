// Create the relationships that are not there yet.
UNWIND range(0, size($sources) - 1) AS i
MATCH (source:<<label>> {<<key>>: $sources[i]})
MATCH (target:<<label>> {<<key>>: $targets[i]})
MERGE (source)-[r:<<type>>]->(target)
WITH r, $weights[i] AS weight WHERE weight IS NOT NULL
WITH r, weight, NOT $overwrite AND r.<<weight>> <> weight AS kept
SET r.<<weight>> = CASE WHEN kept THEN r.<<weight>> ELSE weight END
RETURN count(CASE WHEN kept THEN 1 END)
