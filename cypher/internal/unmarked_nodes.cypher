// The nodes that no run has written to, and those with decisions.
<<selection>>
WITH n WHERE n.<<job>> IS NULL OR n.<<accepted>> IS NOT NULL OR n.<<rejected>> IS NOT NULL
WITH n, <<value>> AS value
WITH collect(n) AS nodes, collect(n.<<job>> IS NULL AND <<has_value>>) AS are_newly_known
RETURN [n IN nodes | <<id>>(n)], [n IN nodes | <<exact_key>>], [n IN nodes | <<decided>>], are_newly_known
