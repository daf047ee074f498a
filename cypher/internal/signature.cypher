// What tells a node without a key from a newcomer that took over its id: labels, properties and neighbours.
// The value is compared apart, and results are left out because jobs change them.
[labels(n),
 [k IN keys(n) WHERE k <> $property AND none(s IN $suffixes WHERE k ENDS WITH s) | [k, n[k]]],
 reduce(total = 0, other IN [(n)--(m) | <<id>>(m)] | total + other + 1)]
