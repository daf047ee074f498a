// A node's accepted and rejected values as two lists of texts, with false for what is no list. Null if it has neither.
CASE WHEN coalesce(n.<<accepted>>, n.<<rejected>>) IS NOT NULL THEN [list IN [n.<<accepted>>, n.<<rejected>>] |
  CASE WHEN list IS :: LIST<ANY> THEN [item IN coalesce(list, []) | coalesce(toStringOrNull(item), '')] ELSE false END]
END
