"""Jobs on a database: sync, load, query, status and clear."""
