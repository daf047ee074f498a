"""What every layer needs: the graph type, node columns, errors, progress and compiling."""
