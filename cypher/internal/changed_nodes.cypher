// The nodes whose timestamp is not before `since`, and one whose timestamp cannot be read, if there is any.
// A time without a zone is in the server's. A number counts seconds since 1970, or if it is too large, milliseconds.
<<selection>>
WITH n, n.<<changed_at>> AS stamp WHERE stamp IS NOT NULL
WITH n, stamp, CASE
  WHEN stamp IS :: ZONED DATETIME THEN stamp >= $since
  WHEN stamp IS :: LOCAL DATETIME THEN datetime({datetime: stamp}) >= $since
  WHEN stamp IS :: DATE THEN stamp >= date($since - duration('PT12H'))
  WHEN stamp IS :: INTEGER | FLOAT THEN stamp >= CASE WHEN stamp < 1e11 THEN $since.epochSeconds ELSE $since.epochMillis END
  WHEN NOT stamp IS :: STRING THEN null
  WHEN stamp = '' THEN false
  WHEN NOT stamp =~ $iso_time THEN null
  WHEN stamp < toString(date($since - duration('PT12H'))) THEN false
  WHEN size(stamp) = 10 THEN true
  ELSE datetime(replace(stamp, ' ', 'T')).epochSeconds >= $since.epochSeconds
END AS is_later
WHERE coalesce(is_later, true)
RETURN collect(CASE WHEN is_later THEN <<id>>(n) END),
       min(CASE WHEN is_later IS NULL THEN coalesce(toStringOrNull(stamp), 'a list') END)
