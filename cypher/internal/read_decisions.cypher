// What has been decided on some nodes.
UNWIND $ids AS i
MATCH (n) WHERE <<id>>(n) = i
RETURN i, <<decided>>
