// Of some cells of the property: how many there are, and how many of those are lists.
<<selection>>
WITH n.<<property>> AS cell WHERE cell IS NOT NULL AND cell <> ''
WITH cell LIMIT 500
RETURN count(*), count(CASE WHEN cell IS :: LIST<ANY> THEN 1 END)
