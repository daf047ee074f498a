// Wait until a new index has taken in the stored nodes.
CALL db.awaitIndex($index, $seconds)
