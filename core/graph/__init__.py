"""The graph type that every source builds and every solver reads."""
