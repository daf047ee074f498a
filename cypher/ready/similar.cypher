// The nodes that share most known and predicted values with one node. Rare values and sure predictions count more.
WITH 'p1' AS wanted, '' AS separator
MATCH (n:`Paper`)
WHERE n.`keywords_job` IS NOT NULL
WITH n, wanted, separator,
     coalesce(n.`keywords_predicted`, n.`keywords`, [(n)-[:`HAS_KEYWORD`]-(k:`Keyword`) | k.`name`]) AS stored
WITH n, wanted,
     CASE WHEN separator <> '' AND stored IS :: STRING THEN split(stored, separator) ELSE [] + stored END AS values
UNWIND range(0, size(values) - 1) AS i
WITH wanted, toLower(trim(toStringOrNull(values[i]))) AS value,
     collect({node: n, chance: coalesce(([] + n.`keywords_confidence`)[i], 1.0)}) AS holders
WHERE value <> ''
UNWIND [holder IN holders WHERE toStringOrNull(coalesce(holder.node.`id`, elementId(holder.node))) = wanted] AS own
UNWIND [holder IN holders WHERE holder.node <> own.node] AS other
WITH other.node AS n, collect(value) AS shared, sum(own.chance * other.chance / log(1 + size(holders))) AS similarity
WHERE (true)
RETURN coalesce(n.`id`, elementId(n)) AS node, n.`title` AS text, shared, similarity
ORDER BY similarity DESC, node
LIMIT 25
