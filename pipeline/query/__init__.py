"""`query`: the ready queries, and the user's own."""
