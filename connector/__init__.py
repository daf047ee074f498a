"""Neo4j. The modules at this level are what reading and writing share."""
