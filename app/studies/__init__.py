"""Studies: many runs, planned from a definition, solved here or on a cluster, and compared statistically."""
