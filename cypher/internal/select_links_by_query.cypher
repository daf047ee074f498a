// The start of a query over the links that the user's own query returns.
CALL () {
<<query>>
}
WITH * WHERE source IS NOT NULL AND target IS NOT NULL
