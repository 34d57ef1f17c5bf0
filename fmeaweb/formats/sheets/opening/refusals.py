"""Why a file cannot be opened."""

import io
import zipfile


class RefusedError(Exception):
    """Its text is a key of `REFUSALS` in `files`."""


def checked_archive(data: bytes) -> zipfile.ZipFile:
    """An entry that is longer than it claims fails its checksum, so the claimed sizes can be trusted."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if archive.testzip():
        raise RefusedError("damaged")
    return archive
