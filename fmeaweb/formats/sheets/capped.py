"""Runs a program within a time and an amount of memory. It watches from outside, as not every system has a limit."""

import subprocess
import threading
from contextlib import suppress
from pathlib import Path

MEMORY = 1 << 30
_LOOK_EVERY = 0.01  # seconds


def run_capped(command: list[str], data: bytes, seconds: float, folder: Path) -> bytes | None:
    """What it prints, or None if it failed or took too much memory. Raises TimeoutExpired."""
    import psutil  # a CSV file needs none of this

    ended = threading.Event()
    pipes = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipes, stdout=pipes, stderr=subprocess.DEVNULL, cwd=folder) as child:
        own = psutil.Process(child.pid)

        def family() -> list[psutil.Process]:
            """On Windows, a virtual environment's Python only starts the real one."""
            return [*own.children(), own] if psutil.WINDOWS else [own]

        def kill() -> None:
            with suppress(psutil.Error):
                for process in family():
                    process.kill()

        def watch() -> None:
            with suppress(psutil.Error):
                while not ended.wait(_LOOK_EVERY):
                    if sum(process.memory_info().rss for process in family()) > MEMORY:
                        kill()

        threading.Thread(target=watch, daemon=True).start()
        try:
            output = child.communicate(data, seconds)[0]
        finally:
            ended.set()
            kill()
    return None if child.returncode else output
