"""The compiled inner loops of pacing."""
