// The job's nodes that have both a value and a prediction, or neither.
<<selection>>
WITH n, <<value>> AS value
WHERE (<<has_value>> = (n.<<predicted>> IS NOT NULL) OR <<is_emptied>>) AND n.<<job>> = $job
RETURN collect(<<id>>(n)), count(CASE WHEN n.<<predicted>> IS NULL AND NOT <<has_value>> THEN 1 END)
