"""What a node is like in itself: its features and its text, as one sparse matrix and one dense vector a node."""
