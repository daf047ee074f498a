"""Jobs on a dataset: solve, evaluate and explain."""
