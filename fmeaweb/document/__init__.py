"""The project document: its schema, its validation and which of its answers count. No Django here."""
