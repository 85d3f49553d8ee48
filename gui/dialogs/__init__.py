"""Dialogs that any kind of problem can use."""
