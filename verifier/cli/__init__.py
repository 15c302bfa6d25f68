"""Parses, calls, prints. Commands import what they need when they run, to start quickly."""

from verifier.cli.app import main

__all__ = ["main"]
