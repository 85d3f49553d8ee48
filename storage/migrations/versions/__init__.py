"""One file per change of the schema. A released migration is never edited."""
