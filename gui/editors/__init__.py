"""Tables and forms that edit the document of an instance, for every kind of problem."""
