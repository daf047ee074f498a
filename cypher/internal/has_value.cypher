// Whether the `value` of `n` is the user's: not blank, not NaN, not `--missing`, and no job's fill.
CASE WHEN value IS NULL THEN false
     WHEN value IN <<fills>> THEN false
     ELSE any(item IN [] + value WHERE item = item AND
       any(part IN split(coalesce(toStringOrNull(item), '?'), $separator) WHERE NOT toLower(trim(part)) IN $blanks)) END
