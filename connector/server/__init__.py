"""A local Neo4j, for the demo, the tests and users' own work."""
