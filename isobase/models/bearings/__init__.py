"""Isolators, and their places in plan."""
