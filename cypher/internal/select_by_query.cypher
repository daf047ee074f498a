// The start of a query over the nodes that the user's own query returns.
CALL () {
<<query>>
}
WITH DISTINCT node AS n, node
WHERE n IS NOT NULL AND (<<where>>
)
