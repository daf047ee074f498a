"""The user's own words: synonyms, excluded values and a controlled vocabulary."""
