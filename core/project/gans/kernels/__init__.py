"""Compiled parts of the genetic algorithm with neighbourhood search."""
