"""The Risk tab: what the committed order can cost."""
