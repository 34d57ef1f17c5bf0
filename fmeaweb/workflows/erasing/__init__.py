"""Erasing a person from a project, while the record of what changed stays."""
