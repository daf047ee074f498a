// For each value, how many nodes are known to have it and how many are predicted to.
WITH '' AS separator
MATCH (n:`Paper`)
WHERE n.`keywords_job` IS NOT NULL AND (true)
WITH separator, n.`keywords_predicted` IS NULL AS known,
     coalesce(n.`keywords_predicted`, n.`keywords`,
              [(n)-[:`HAS_KEYWORD`]-(k:`Keyword`) | k.`name`]) AS stored
UNWIND CASE WHEN separator <> '' AND stored IS :: STRING
            THEN [part IN split(stored, separator) WHERE trim(part) <> '' | trim(part)]
            ELSE [] + stored END AS value
RETURN value,
       count(CASE WHEN known THEN 1 END) AS known,
       count(CASE WHEN NOT known THEN 1 END) AS predicted
ORDER BY known + predicted DESC, value
LIMIT 25
