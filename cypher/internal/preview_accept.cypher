// What the ready query `accept` would take, after the part of it that only looks.
<<looking>>
WITH n, accepted ORDER BY head([] + n.<<confidence>>) DESC
RETURN count(n), sum(size(accepted)), collect([coalesce(<<key>>, <<id>>(n)), <<title>>, accepted])[..$examples]
