"""`load`: from files into Neo4j."""
