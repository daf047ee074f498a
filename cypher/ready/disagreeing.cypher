// Known values that most of their neighbours disagree with. These may be wrong.
MATCH (n:`Paper`)
WHERE n.`keywords_happiness` < 0.5 AND n.`keywords_predicted` IS NULL AND (true)
RETURN coalesce(n.`id`, elementId(n)) AS node,
       n.`title` AS text,
       coalesce(n.`keywords`, [(n)-[:`HAS_KEYWORD`]-(k:`Keyword`) | k.`name`]) AS value,
       n.`keywords_happiness` AS happiness,
       COUNT { (n)--() } AS relationships
ORDER BY happiness, relationships DESC, node
LIMIT 25
