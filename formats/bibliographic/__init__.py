"""Exports of bibliographic databases. Each format's module has `papers(file)`, which yields its records."""
