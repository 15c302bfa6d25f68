"""Results to a certificate, and back."""
