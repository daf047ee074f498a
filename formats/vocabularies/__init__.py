"""Readers of thesauri, lists of excluded values and controlled vocabularies."""
