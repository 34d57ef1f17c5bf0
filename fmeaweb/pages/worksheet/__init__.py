"""The worksheet and the pages around it."""
