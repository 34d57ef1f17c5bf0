"""Reading what an operator gives, as people write it."""

import os
import secrets
from pathlib import Path


def listed(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def origins(entries: list[str], https_only: bool) -> list[str]:
    """Django wants a scheme before each name."""
    schemes = ["https://"] if https_only else ["https://", "http://"]
    return [f"{scheme}{entry.rstrip('/')}" for entry in entries for scheme in ([""] if "://" in entry else schemes)]


def prepare_folder(folder: Path, must_be_writable: bool) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if must_be_writable:
            # Not with tempfile, which on Windows tries other names for hours if it may not write.
            (probe := folder / f"probe-{secrets.token_hex(4)}").touch()
            probe.unlink()
    except OSError as error:
        if must_be_writable:
            advice = "so set FMEAWEB_DATA_DIR to another"
            raise SystemExit(
                f"fmeaweb cannot write to its data folder {folder} ({error.strerror}), {advice}."
            ) from None
