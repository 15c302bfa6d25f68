"""Seeded random trees, and a statistical test of someone else's."""
