"""Building blocks that know nothing of uncertainty, files or Qt."""
