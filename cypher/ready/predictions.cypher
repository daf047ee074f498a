// Predicted values, the surest first, with their confidence, those that the text confirms, and the new ones.
MATCH (n:`Paper`)
WHERE n.`keywords_predicted` IS NOT NULL AND (true)
WITH n, coalesce(head([] + n.`keywords_confidence`), 0) AS best
WHERE best >= 0.0
RETURN coalesce(n.`id`, elementId(n)) AS node,
       n.`title` AS text,
       n.`keywords_predicted` AS predicted,
       n.`keywords_confidence` AS confidence,
       n.`keywords_confirmed` AS confirmed,
       n.`keywords_predicted_new` AS new
ORDER BY best DESC, node
LIMIT 25
