"""The secret key of an installation that was given none."""

import os
import secrets
from pathlib import Path

from django.core.files import locks


def stored_secret(path: Path) -> str:
    if not path.exists():
        # Under a lock and renamed whole, so that processes starting together agree on one key.
        with path.with_suffix(".lock").open("wb") as lock:
            locks.lock(lock, locks.LOCK_EX)
            if not path.exists():
                draft = path.with_suffix(".draft")
                with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                    file.write(secrets.token_urlsafe(50).encode())
                    file.flush()
                    os.fsync(file.fileno())
                draft.replace(path)
            locks.unlock(lock)
    return path.read_text("utf-8").strip()
