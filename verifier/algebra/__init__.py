"""Exact numbers, rational functions and matrices behind one small interface."""
