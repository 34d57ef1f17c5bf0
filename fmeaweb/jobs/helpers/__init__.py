"""Child processes that do heavy work, which on a thread would slow every other request of the web process."""
