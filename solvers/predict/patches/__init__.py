"""Known nodes that lie together, so that one that is held out alone is too easy a test."""
