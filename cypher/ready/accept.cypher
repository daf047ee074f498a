// Writes: make confident predictions known values. Later runs learn from them, and `clear` leaves them.
WITH 0.8 AS min_confidence, '' AS separator, [] AS missing
WITH min_confidence, missing,
     CASE WHEN EXISTS { (m:`Paper`) WHERE m.`keywords` IS :: LIST<ANY> AND m.`keywords` <> [] }
          THEN '' ELSE separator END AS separator
MATCH (n:`Paper`)
WHERE n.`keywords_predicted` IS NOT NULL AND (true)
// Take the node's lock before looking, so that a value being set right now is seen and kept.
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n, separator, min_confidence, missing, n.`keywords` AS now, n.`keywords_predicted` AS stored
WHERE now IS NULL OR now = n.`keywords_filled` OR now = [] OR now <> now OR trim(toStringOrNull(now)) = ''
   OR all(value IN [] + now WHERE toLower(trim(toStringOrNull(value))) IN missing)
// What you have rejected since the last sync stays out.
WITH n, separator, min_confidence, stored, toStringList([] + coalesce(n.`keywords_accepted`, [])) AS yes,
     [value IN toStringList([] + coalesce(n.`keywords_rejected`, [])) WHERE value IS NOT NULL | toLower(value)] AS no
WITH n, separator, stored,
     [i IN range(0, size([] + stored) - 1)
      WHERE coalesce(([] + n.`keywords_confidence`)[i], 0) >= min_confidence
        AND none(text IN toStringList([([] + stored)[i]]) WHERE toLower(text) IN no OR '*' IN no AND NOT text IN yes)
      | ([] + stored)[i]] AS accepted
WHERE size(accepted) > 0
// The rest writes.
SET n.`keywords` = CASE WHEN NOT stored IS :: LIST<ANY> THEN accepted[0]
                        WHEN separator = '' THEN accepted
                        ELSE reduce(text = accepted[0], value IN tail(accepted) | text + separator + value) END
REMOVE n.`keywords_predicted`, n.`keywords_confidence`, n.`keywords_confirmed`, n.`keywords_predicted_new`,
       n.`keywords_predicted_at`, n.`keywords_filled`
RETURN count(n) AS accepted
