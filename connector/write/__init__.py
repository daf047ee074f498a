"""Writing to Neo4j: results, decisions and loaded graphs."""
