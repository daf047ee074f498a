"""A job in Neo4j apart from its runs: its name, its options, its record and its decisions."""
