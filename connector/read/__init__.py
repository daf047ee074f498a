"""Reading from Neo4j. Nothing here writes."""
