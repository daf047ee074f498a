"""Texts and keywords as people write them: markup, word forms, tokens and abbreviations."""
