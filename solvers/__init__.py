"""The algorithms. Arrays in, arrays out, and no I/O."""
