"""The web application. Nothing is imported here, so that `fmeaweb rank` starts without Django."""
