"""The `fmeaweb` commands. `rank` works without Django."""
