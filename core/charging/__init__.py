"""Jobs that share one supply, each between a least and a greatest rate, and should finish early."""
