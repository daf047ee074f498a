"""The algorithms of Li and Zhang, *Algorithmic Aspects of Homophyly of Networks*."""
