// What tells a node without a key from a newcomer that took over its id: labels, properties and neighbours.
// The value is compared apart, and results are left out because jobs change them. Properties travel as text,
// which Python can always hold. Bulky ones are not even read.
[labels(n),
 [k IN keys(n) WHERE k <> $property AND none(s IN $suffixes WHERE k ENDS WITH s) |
  [k, CASE WHEN k IN $bulky THEN null
           WHEN n[k] IS :: LIST<ANY> THEN toStringList(n[k][..16])
           ELSE toStringOrNull(n[k]) END]],
 reduce(total = 0, other IN [(n)--(m) | <<id>>(m)] | total + other + 1)]
