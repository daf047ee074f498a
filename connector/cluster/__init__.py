"""A sync on a Dask cluster. Dask is an extra, so only a run on a cluster imports this package."""
