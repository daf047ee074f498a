// Writes: turn confident predictions into relationships to keyword nodes, for jobs with --values-from.
WITH 0.8 AS min_confidence
MATCH (n:`Paper`)
WHERE n.`keywords_predicted` IS NOT NULL AND (true)
  AND NOT EXISTS { (n)-[:`HAS_KEYWORD`]-(:`Keyword`) }
UNWIND range(0, size(n.`keywords_predicted`) - 1) AS i
WITH n, i WHERE coalesce(n.`keywords_confidence`[i], 0) >= min_confidence
WITH n, n.`keywords_predicted`[i] AS value,
     [no IN toStringList([] + coalesce(n.`keywords_rejected`, [])) WHERE no IS NOT NULL | toLower(no)] AS rejected
// What you have rejected since the last sync stays out.
WHERE NOT toLower(toString(value)) IN rejected
  AND (NOT '*' IN rejected OR value IN [] + coalesce(n.`keywords_accepted`, []))
// A new value gets a node of its own.
FOREACH (_ IN CASE WHEN value IN n.`keywords_predicted_new` THEN [1] ELSE [] END | MERGE (:`Keyword` {`name`: value}))
WITH n, value
MATCH (k:`Keyword`) WHERE k.`name` = value
WITH n, value, head(collect(k)) AS keyword
// In the direction that the known ones have.
WITH n, keyword, EXISTS { (:`Paper`)-[:`HAS_KEYWORD`]->(:`Keyword`) } AS outwards
FOREACH (_ IN CASE WHEN outwards THEN [1] ELSE [] END | MERGE (n)-[:`HAS_KEYWORD`]->(keyword))
FOREACH (_ IN CASE WHEN outwards THEN [] ELSE [1] END | MERGE (n)<-[:`HAS_KEYWORD`]-(keyword))
WITH n, count(*) AS linked
REMOVE n.`keywords_predicted`, n.`keywords_confidence`, n.`keywords_confirmed`, n.`keywords_predicted_new`,
       n.`keywords_predicted_at`
RETURN count(n) AS nodes, sum(linked) AS relationships
