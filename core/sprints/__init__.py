"""Activities in time boxes, under five objectives."""
