"""The Compare tab, for any kind. A kind adds its own pictures of what differs between plans."""
