// A node's values, where they are kept as linked nodes.
[(n)-[:<<type>>]-(v:<<label>>) WHERE v.<<property>> IS NOT NULL | v.<<property>>]
