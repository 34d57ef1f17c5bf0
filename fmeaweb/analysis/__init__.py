"""Snapshot, task, engine, stored result; and the pages that read stored results."""
