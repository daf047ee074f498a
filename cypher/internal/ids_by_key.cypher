// The id of the node with each key.
UNWIND range(0, size($keys) - 1) AS i
MATCH (n:<<label>> {<<key>>: $keys[i]})
RETURN collect(i), collect(<<id>>(n))
