"""Compiled inner loops of robust sequencing."""
