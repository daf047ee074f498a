// The start of a query over the chosen nodes. The filter may call each of them `n` or `node`.
MATCH (n<<labels>>)
WITH n, n AS node
WHERE (<<where>>
)
