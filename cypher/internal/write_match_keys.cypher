// Store the match keys of some papers, where they have changed.
UNWIND range(0, size($keys) - 1) AS i
MATCH (n:<<label>> {<<key>>: $keys[i]})
WHERE coalesce(n.<<match_keys>> <> $texts[i], true)
SET n.<<match_keys>> = $texts[i]
