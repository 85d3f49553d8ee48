"""Compiled parts of the encodings that the evolutionary algorithms work on."""
