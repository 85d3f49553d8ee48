"""The main window and its parts. None of them knows one kind of problem from another."""
