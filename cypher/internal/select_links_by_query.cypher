// The start of a query over the links that the user's own query returns.
CALL () {
<<query>>
}
WITH * WHERE source IS NOT NULL AND target IS NOT NULL
  AND ($ids IS NULL OR <<id>>(source) IN $ids OR <<id>>(target) IN $ids)
