// The nodes that no run has written to, and those with decisions.
<<selection>>
WITH n WHERE n.<<job>> IS NULL OR n.<<accepted>> IS NOT NULL OR n.<<rejected>> IS NOT NULL
WITH collect(n) AS nodes
RETURN [n IN nodes | <<id>>(n)], [n IN nodes | <<exact_key>>], [n IN nodes | <<decided>>],
       [n IN nodes | n.<<job>> IS NULL AND <<has_value>>]
