"""Whole jobs: read a graph, solve it, and write or report the result."""
