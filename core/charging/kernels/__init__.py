"""Compiled code for charging."""
