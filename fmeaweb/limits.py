"""The limits of a project and of an upload."""

from engine import InputError

MB = 1024 * 1024

FAILURE_MODES = 10_000
EXPERTS = 200
FACTORS = 12
RATINGS = 1_000_000
COMPARISONS = 200_000
ROUNDS = 100
COLUMNS = 200
HEADER_LINES = 500
REVISIONS = 1000
CELLS_AT_ONCE = 50_000
WEIGHT_CASES = 8
ACTIONS = 50_000
LOG_ENTRIES = 200_000
SEATS = 100
JOINS_A_MINUTE = 60
SUGGESTIONS = 2000  # that wait in a project
SUGGESTIONS_EACH = 50

DOCUMENT_BYTES = 100 * MB
WORKSHEET_BYTES = 20 * MB
UNPACKED_BYTES = 200 * MB
ANSWERS_BYTES = 20 * MB
CELLS_BYTES = 20 * MB
REQUEST_BYTES = 2 * MB

KEY_LENGTH = 100
NAME_LENGTH = 2000
TEXT_LENGTH = 32_000


class TooLargeError(InputError):
    """An upload past its limit."""


def require_within(field: str, count: int, limit: int) -> None:
    if count > limit:
        what = field.replace("_", " ")
        raise InputError(field, f"That would be {count:,} {what}, and the limit for a project is {limit:,}.")


def require_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise TooLargeError("", f"The {what} is larger than the limit of {limit // MB} MB.")
