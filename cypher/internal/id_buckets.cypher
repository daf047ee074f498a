// How many of the chosen nodes lie in each stretch of `$width` ids.
<<selection>>
WITH <<id>>(n) / $width AS bucket, count(*) AS nodes ORDER BY bucket
RETURN collect(bucket), collect(nodes)
