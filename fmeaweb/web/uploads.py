from typing import Any

from fmeaweb import limits


def read_upload(file: Any, what: str = "worksheet", limit: int = limits.WORKSHEET_BYTES) -> bytes:
    limits.require_size(what, file.size, limit)
    return file.read()
