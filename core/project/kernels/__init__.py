"""Compiled inner loops of project scheduling."""
