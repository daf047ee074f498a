"""Files and NetworkX graphs, to and from the graph type."""
