"""Exact laws of the trees that a walk builds, with no truncation."""
