"""The layout of the sheets that we write. They are read back as they stand, with no guessing."""

from collections.abc import Sequence

from fmeaweb.document import schema as doc

# A worksheet reads from the item over the failure to its effect. Any further text follows.
TEXT_ORDER = list(dict.fromkeys(["item", "name", "effect", *doc.MODE_TEXTS]))
DESCRIBING = ["Key", *(doc.MODE_TEXTS[field] for field in TEXT_ORDER)]
ACTION_HEADINGS = ["Recommended actions", "Owner", "Due", "Status"]
ANSWER_HEADINGS = ["Expert", "Key", "Failure mode"]


def is_own_layout(header: Sequence[str]) -> bool:
    """By its first headings, and those of the ratings, which end in their factor's key."""
    for start in (DESCRIBING, ANSWER_HEADINGS):
        if list(header[: len(start)]) == start and len(header) > len(start):
            return header[len(start)].endswith(")")
    return False
