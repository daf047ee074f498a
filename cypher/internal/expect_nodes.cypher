// Fails in planning unless these columns of the user's query can be nodes.
EXPLAIN CALL () {
<<query>>
}
RETURN labels(<<first>>) AS first, labels(<<last>>) AS last
