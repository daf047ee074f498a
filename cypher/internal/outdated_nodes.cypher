// The job's nodes that have both a value and a prediction, or neither.
<<selection>>
WITH n, <<value>> AS value
WHERE <<has_value>> = (n.<<predicted>> IS NOT NULL) OR <<is_emptied>>
// Without this break, Neo4j reads what the rest needs from every node, which doubles the time.
WITH collect({id: <<id>>(n), value: value}) AS found
UNWIND found AS each
MATCH (n) WHERE <<id>>(n) = each.id AND n.<<job>> = $job
WITH n, each.value AS value
RETURN collect(<<id>>(n)), count(CASE WHEN n.<<predicted>> IS NULL AND NOT <<has_value>> THEN 1 END)
