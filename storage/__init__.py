"""The SQLite workspace, and reading and writing files."""
