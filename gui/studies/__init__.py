"""The Studies page, which serves every kind of problem."""
