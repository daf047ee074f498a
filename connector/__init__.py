"""Neo4j: pull, write, lease, load, and a local server."""
