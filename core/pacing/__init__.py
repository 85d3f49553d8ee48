"""Pacing: the order and power of tasks that drain reserves which recover."""
