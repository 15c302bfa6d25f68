"""Section 2 of the paper, literally. This plain code is the definition for every fast path."""
