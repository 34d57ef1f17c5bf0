"""What analysts keep in a project."""
