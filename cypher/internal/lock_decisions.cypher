// Lock some nodes, and read who they are and what has been decided on them.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
SET n.__happygraph_lock = true REMOVE n.__happygraph_lock
WITH i, n
RETURN i, <<identity>>, <<decided>>, n.<<predicted>>
