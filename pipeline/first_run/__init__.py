"""Making the first job on a machine quick: a second process compiles its later kernels."""
