"""The four published cases, whose descriptions credit their sources, and a whole FMEA that is made up."""

from importlib.resources import files

from fmeaweb.document.schema import Document
from fmeaweb.document.validation import read_document

NAMES = ("turbine", "canal", "geothermal", "excavator")
MADE_UP = "bottling"
MADE_UP_NAME = "Juice bottling line (made-up example)"


def example(name: str) -> Document:
    return read_document((files(__name__) / f"{name}.project.json").read_bytes(), is_file=True)
