"""What the Risk tabs of all kinds share."""
