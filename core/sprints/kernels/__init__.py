"""The compiled parts of the methods for sprints."""
