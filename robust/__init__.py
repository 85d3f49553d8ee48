"""Planning against uncertain costs."""
