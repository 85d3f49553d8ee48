"""A project as a CP-SAT model, and the running of that model."""
