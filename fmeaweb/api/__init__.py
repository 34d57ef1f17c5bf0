"""The REST API under /api/v1/. Views only translate: the rules live with the models."""
