// The start of a query over the nodes whose key is an integer.
MATCH (n:<<label>>) WHERE n.<<key>> IS :: INTEGER NOT NULL
