// The start of a query over the chosen nodes in a range of ids.
UNWIND range($start, $stop - 1) AS i
MATCH (n<<labels>>) WHERE <<id>>(n) = i AND NOT n:HappygraphJob|HappygraphRun|HappygraphChange
WITH n, n AS node
WHERE (<<where>>
)
