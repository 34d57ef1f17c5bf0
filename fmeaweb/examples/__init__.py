"""The four published cases. Each file's description credits its source."""

from importlib.resources import files

from fmeaweb.exchange.document import Document
from fmeaweb.exchange.validation import read_document

NAMES = ("turbine", "canal", "geothermal", "excavator")


def example(name: str) -> Document:
    return read_document((files(__name__) / f"{name}.project.json").read_bytes(), is_file=True)
