"""One file to a statement of the paper. Each returns results and prints nothing."""
