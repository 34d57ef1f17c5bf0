"""The four published cases. Each file's description credits its source."""

from importlib.resources import files

from fmeaweb.document.schema import Document
from fmeaweb.document.validation import read_document

NAMES = ("turbine", "canal", "geothermal", "excavator")


def example(name: str) -> Document:
    return read_document((files(__name__) / f"{name}.project.json").read_bytes(), is_file=True)
