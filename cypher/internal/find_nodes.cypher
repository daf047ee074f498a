// The chosen nodes that meet a condition.
<<selection>>
WITH n WHERE <<condition>>
RETURN <<id>>(n), <<identity>>
