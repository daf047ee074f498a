"""`review`: a local page on which a person accepts and rejects predictions."""
