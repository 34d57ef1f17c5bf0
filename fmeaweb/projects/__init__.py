"""Projects and what analysts keep in them."""
