"""Ranks failure modes from a panel's ratings. Needs numpy alone; see docs/engine.md."""

from engine.analyse import analyse
from engine.errors import InputError
from engine.registry import METHODS
from engine.tables import make_panel

VERSION = "2"  # raised whenever the same input would give another result

__all__ = ["METHODS", "VERSION", "InputError", "analyse", "make_panel"]
