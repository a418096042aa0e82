"""Grids to tables."""
