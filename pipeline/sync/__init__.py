"""`sync`: pull, solve, and write back what changed."""
