// What the review page shows of one node.
MATCH (n) WHERE <<id>>(n) = $id
RETURN <<identity>>, [name IN $names | CASE WHEN n[name] IS :: LIST<ANY> NOT NULL THEN toStringList(n[name])
                                             ELSE toStringOrNull(n[name]) END],
       <<exact_predicted>>, n.<<confidence>>, <<decided>>
