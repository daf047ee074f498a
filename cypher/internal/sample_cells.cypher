// Some properties of the first few chosen nodes, to judge their size by.
<<selection>>
WITH n LIMIT 500
RETURN collect([name IN $names | <<cell>>])
