// Whether a node has a value of the user's: one that is not blank, not NaN, not `--missing`, and no job's fill.
(NOT coalesce(<<value>> IN <<fills>>, false) AND any(item IN coalesce([] + <<value>>, []) WHERE item = item AND
  any(part IN split(coalesce(toStringOrNull(item), '?'), $separator) WHERE NOT toLower(trim(part)) IN $blanks)))
