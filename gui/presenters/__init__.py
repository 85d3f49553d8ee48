"""How each kind of problem looks. A kind is a folder here and a line in `registry`."""
