"""Re-checks a certificate from the paper's definitions, with the standard library alone."""
