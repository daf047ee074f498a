"""`sync --stream`: fit on a sample, then predict and score block by block, in fixed memory."""
