"""The nodes' texts: the words that they use, and the values that they mention."""
