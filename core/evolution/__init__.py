"""Evolutionary searches for fronts, for any encoding and any number of objectives, and their indicators."""
