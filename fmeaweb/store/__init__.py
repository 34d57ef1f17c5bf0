"""From the database to a project document, and back."""
