"""Projects: activities with modes and links, under resource limits and tariffs."""
