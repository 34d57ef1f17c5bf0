"""A program that turns the file on its input into sheets, or into the key of a refusal."""

import re
import sys
from contextlib import suppress
from importlib import import_module

import msgspec

from fmeaweb.formats.sheets.capped import MEMORY
from fmeaweb.formats.sheets.grid import MOST_CELLS, Sheet
from fmeaweb.formats.sheets.opening.refusals import RefusedError

# Each library is loaded only for its own format.
_MODULES = {
    "xlsx": "workbooks",
    "xls": "workbooks",
    "ods": "workbooks",
    "docx": "word",
    "pdf": "pdf",
    "html": "web_pages",
    "markdown": "markdown",
}


def _cap_memory() -> None:
    # Where there is such a limit, it acts sooner than the parent can. One that is already lower stays.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def read(data: bytes, kind: str) -> list[Sheet] | str:
    reader = getattr(import_module(f"{__package__}.{_MODULES[kind]}"), f"read_{kind}")
    try:
        sheets = list(reader(data))
    except RefusedError as refusal:
        return str(refusal)
    except (MemoryError, RecursionError):
        return "too-large"
    except BaseException as error:  # a panic in calamine is no Exception
        return "too-large" if re.search("(?i)too (many|large)|exceed|limit", str(error)) else "damaged"
    cells = [cell for sheet in sheets for row in sheet.rows for cell in row if cell]
    return "too-large" if len(cells) > MOST_CELLS or sum(map(len, cells)) > 20 * MOST_CELLS else sheets


_cap_memory()
sys.stdout.buffer.write(msgspec.msgpack.encode(read(sys.stdin.buffer.read(), sys.argv[1])))
