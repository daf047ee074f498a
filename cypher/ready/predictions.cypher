// Predicted values, the surest first, with their confidence and those that the text confirms.
MATCH (n:`Paper`)
WHERE n.`keywords_predicted` IS NOT NULL AND (true)
WITH n, coalesce(head([] + n.`keywords_confidence`), 0) AS best
RETURN coalesce(n.`id`, elementId(n)) AS node,
       n.`title` AS text,
       n.`keywords_predicted` AS predicted,
       n.`keywords_confidence` AS confidence,
       n.`keywords_confirmed` AS confirmed
ORDER BY best DESC, node
LIMIT 25
