// The nodes that agree least with their neighbours, known or predicted.
MATCH (n:`Paper`)
WHERE n.`keywords_happiness` IS NOT NULL AND (true)
RETURN coalesce(n.`id`, elementId(n)) AS node,
       n.`title` AS text,
       coalesce(n.`keywords_predicted`, n.`keywords`,
                [(n)-[:`HAS_KEYWORD`]-(k:`Keyword`) | k.`name`]) AS value,
       n.`keywords_predicted` IS NULL AS known,
       n.`keywords_happiness` AS happiness
ORDER BY happiness, node
LIMIT 25
