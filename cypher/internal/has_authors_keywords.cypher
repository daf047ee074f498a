// Whether a stored paper has keywords that are not OpenAlex's. Release 1.1.0 kept no copy of those, but their id tells.
MATCH (n:<<label>>)
WHERE n.keywords IS NOT NULL
  AND NOT coalesce(n.keywords = n.openalex_keywords, toStringOrNull(n.<<key>>) =~ 'W\\d+', false)
RETURN true LIMIT 1
