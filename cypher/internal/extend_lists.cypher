// Add texts to a list that loads gather over time. Anything else under that name is someone's own, and stays.
UNWIND range(0, size($keys) - 1) AS i
MATCH (n:<<label>> {<<key>>: $keys[i]})
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, i, coalesce(n.<<list>>, []) AS held WHERE held IS :: LIST<STRING>
WITH n, held, [item IN $items[i] WHERE NOT item IN held] AS added WHERE added <> []
SET n.<<list>> = held + added
