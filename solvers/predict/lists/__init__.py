"""Choosing each predicted list as a whole."""
