"""A model apart from the graph that it was fitted on: keeping it, and judging new nodes by it."""
