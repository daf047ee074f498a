// Counts what `selection` matches. Without a filter, Neo4j answers from its count store.
<<selection>>
RETURN count(*)
