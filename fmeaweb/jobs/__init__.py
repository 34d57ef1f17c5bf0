"""Background work whose state lives in the database, so that no crash or outage loses it."""
