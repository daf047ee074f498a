// The papers that have any of the match keys in any of the queries.
UNWIND $queries AS query
CALL db.index.fulltext.queryNodes($index, query) YIELD node
RETURN collect(<<id>>(node))
