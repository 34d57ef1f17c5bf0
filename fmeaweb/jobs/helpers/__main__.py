"""A helper's side: it calls the functions that it is sent, one after another."""

import logging
import os
import pickle
import signal
import threading
from functools import partial
from queue import SimpleQueue
from typing import Any

import django
import psutil
from django.db import close_old_connections
from django.utils.module_loading import import_string

MOST_MEMORY = 400 << 20  # with more, it ends after its work, as Python seldom gives memory back

# The pipes leave the standard streams, so that no library reads or prints into them.
_input, _output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
_received: SimpleQueue[Any] = SimpleQueue()


def _listen() -> None:
    try:
        while True:
            _received.put(pickle.load(_input))
    finally:
        os._exit(0)  # the web process has gone


def _send(*message: Any) -> None:
    pickle.dump(message, _output)
    _output.flush()


def _ask(service: str, *arguments: Any) -> Any:
    _send(service, *arguments)
    return _received.get()


def _answer(function: str, call: tuple[tuple, list[str]]) -> tuple[str, Any]:
    arguments, services = call
    try:
        close_old_connections()
        return "done", import_string(function)(*arguments, **{name: partial(_ask, name) for name in services})
    except Exception as error:
        logging.getLogger("fmeaweb.helper").exception("%s failed", function)
        return "failed", type(error).__name__


signal.signal(signal.SIGINT, signal.SIG_IGN)
threading.Thread(target=_listen, daemon=True).start()
django.setup()
while True:
    _send(*_answer(*_received.get()), psutil.Process().memory_info().rss < MOST_MEMORY)
