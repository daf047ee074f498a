"""Tables of nodes and links."""
