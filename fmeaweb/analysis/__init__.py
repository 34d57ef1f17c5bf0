"""The job that analyses a project, and its stored, typed result."""
