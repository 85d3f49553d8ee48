"""Project plans that are timed once prices are known, and what any plan risks."""
