// The chosen nodes that have these keys by now.
<<selection>>
WITH n WHERE <<key>> IN $keys
RETURN collect([<<id>>(n), <<exact_key>>, labels(n)])
