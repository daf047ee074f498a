"""Keywords from a node's own text: its phrases, and the second stage that ranks them with the known values."""
