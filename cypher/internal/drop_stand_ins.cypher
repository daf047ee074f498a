// Remove the keywords that are only a copy of OpenAlex's, which stay in their own list.
UNWIND $ids AS i
MATCH (n:<<label>>) WHERE <<id>>(n) = i
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH n WHERE n.keywords = n.openalex_keywords
REMOVE n.keywords
RETURN count(n)
