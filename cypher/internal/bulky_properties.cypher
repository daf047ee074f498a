// The properties that are long lists, texts or vectors on some of these nodes.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
UNWIND keys(n) AS k
WITH k, n[k] AS value
WHERE CASE WHEN value IS :: LIST<ANY> THEN size(value) > 64 ELSE size(toStringOrNull(value)) > 500 END
RETURN collect(DISTINCT k)
