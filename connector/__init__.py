"""Neo4j: pull, write, lease and load."""
