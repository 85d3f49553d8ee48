"""Worker processes, in which everything heavy runs."""
