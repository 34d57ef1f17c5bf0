"""The web process's side."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

MOST_HELPERS = 3


class HelperError(Exception):
    """The helper died, or what it ran raised an error, which it has logged."""


class _Helper:
    def __init__(self) -> None:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        environment.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would spin on the web process's core
        command = [sys.executable, "-P", "-m", __package__]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.is_reusable = True

    def _send(self, message: Any) -> None:
        assert self.process.stdin
        pickle.dump(message, self.process.stdin)
        self.process.stdin.flush()

    def call(self, function: str, arguments: tuple, services: dict[str, Callable[..., Any]]) -> Any:
        assert self.process.stdout
        self.is_reusable = False
        try:
            self._send((function, arguments))
            while (message := pickle.load(self.process.stdout))[0] in services:
                self._send(services[message[0]](*message[1:]))
        except (EOFError, BrokenPipeError, pickle.UnpicklingError) as error:
            raise HelperError("The process that ran it stopped, perhaps for lack of memory.") from error
        outcome, result, self.is_reusable = message
        if outcome == "failed":
            raise HelperError(result)
        return result

    def dismiss(self) -> None:
        self.process.kill()
        with suppress(OSError):
            self.process.communicate()


class Pool:
    """Helpers are started when they are first needed, and end with this process."""

    def __init__(self) -> None:
        self._places = threading.Semaphore(MOST_HELPERS)
        self._idle: list[_Helper] = []
        self._lock = threading.Lock()

    def _take(self) -> _Helper:
        with self._lock:
            while self._idle:
                if (helper := self._idle.pop()).process.poll() is None:
                    return helper
                helper.dismiss()
        return _Helper()

    def call(self, function: Callable[..., Any], *arguments: Any, **services: Callable[..., Any]) -> Any:
        """The function gets each service as a keyword argument, and calling that runs it here."""
        with self._places:
            helper = self._take()
            try:
                return helper.call(f"{function.__module__}.{function.__name__}", (arguments, list(services)), services)
            finally:
                if helper.is_reusable:
                    self._idle.append(helper)
                else:
                    helper.dismiss()


helpers = Pool()
