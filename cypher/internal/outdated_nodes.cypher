// The job's nodes that have both a value and a prediction, or neither. The first test reads no value, and is quick.
<<selection>>
WITH n WHERE <<has_cell>> = (n.<<predicted>> IS NOT NULL) OR <<is_emptied>>
WITH n WHERE n.<<job>> = $job
WITH n, <<has_value>> AS has_value, n.<<predicted>> IS NOT NULL AS has_prediction
WHERE has_value = has_prediction OR <<is_emptied>>
RETURN collect(<<id>>(n)), count(CASE WHEN NOT has_value AND NOT has_prediction THEN 1 END)
