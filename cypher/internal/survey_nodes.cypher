// Each node's id, name and state, as the bits of `State`.
<<selection>>
WITH n, <<value>> AS value, <<key>> AS key, keys(n) AS names
RETURN collect(<<id>>(n)), collect(CASE WHEN key IS :: STRING NOT NULL | INTEGER NOT NULL THEN key ELSE <<id>>(n) END),
       collect(toInteger(<<has_value>>) + 2 * toInteger($predicted IN names)
               + 4 * toInteger(any(name IN $decisions WHERE name IN names))
               + 8 * toInteger(coalesce(n.<<job>> <> $job, any(name IN names WHERE name IN $results))))
