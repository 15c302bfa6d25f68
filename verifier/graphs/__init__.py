"""The immutable Network, the built-in families, and the file formats."""
