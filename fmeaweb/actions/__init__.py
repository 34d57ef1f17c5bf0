"""What is done about a failure mode, and how it is rated afterwards."""
