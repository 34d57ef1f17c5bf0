"""What is sent to change a worksheet, and what comes back."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.sheet.view import SheetRow

Keys = Annotated[list[doc.Key], Meta(max_length=limits.FAILURE_MODES)]
Version = Annotated[int, Meta(ge=0, le=2**53)]


class CellEdit(doc.Part):
    """With `was`, it is refused if the cell has come to say something else."""

    failure_mode: doc.Key
    column: doc.Key
    value: doc.Text | int | float = ""
    was: doc.Text | None = None
    settle: Literal["median", "highest"] | None = None  # of the experts' answers, in place of a value
    as_text: bool = False  # in a column of ratings, a note such as “TBD” in place of one


class WholeRow(doc.Part):
    """A deleted row, with all but the experts' answers."""

    failure_mode: doc.FailureMode
    ratings: list[doc.Rating] = []
    actions: list[doc.Action] = []
    rerating: doc.Rerating | None = None


class NewRow(doc.Part):
    after: str | None = None  # a key, or empty for the top; null is the end
    cells: dict[str, doc.Text | int | float] = {}
    copy_of: doc.Key | None = None
    restore: WholeRow | None = None


class Move(doc.Part):
    failure_mode: doc.Key
    after: str  # a key, or empty for the top


class SheetChange(doc.Part):
    """All or nothing, in the order of these fields. With `skip_refused`, only refused cells are left out."""

    insert: Annotated[list[NewRow], Meta(max_length=limits.FAILURE_MODES)] = []
    cells: Annotated[list[CellEdit], Meta(max_length=limits.CELLS_AT_ONCE)] = []
    actions: dict[doc.Key, list[doc.Action]] = {}  # by row, all its actions, with what no cell shows
    confirm: dict[doc.Key, bool] = {}  # whether a row's ratings after actions count, or are a target
    move: Annotated[list[Move], Meta(max_length=limits.FAILURE_MODES)] = []
    delete: Keys = []
    skip_refused: bool = False  # no field can be named "partial": drf-spectacular sets that on the class
    since: Version | None = None  # the version that the sender has seen


class RefusedCell(Struct):
    failure_mode: str
    column: str
    value: str
    reason: str
    changed_meanwhile: bool


class SheetState(Struct, kw_only=True, omit_defaults=True):
    """With `worksheet`, it is the whole. Otherwise `rows` are those that changed, and `order` is given if it did."""

    version: int
    rows: list[SheetRow]
    worksheet: doc.Worksheet | None = None
    order: list[str] | None = None
    analysis: int | None = None
    ranks: dict[str, int] | None = None
    ranks_outdated: bool = False


class SheetReply(SheetState, kw_only=True):
    inserted: list[str]
    refused: list[RefusedCell]
    undo: SheetChange  # sending it takes the change back
