"""The actions in a row of a worksheet."""

from fmeaweb.document.sheet.actions import DETAILS, NO_ENTRY


def split_actions(texts: dict[str, str]) -> list[dict[str, str]]:
    """Our own sheets give each of several actions a line in every one of their cells."""
    cells = {role: texts[role].splitlines() for role in ("action", *DETAILS) if role in texts}
    count = len(cells.get("status", ()))
    if count < 2 or any(len(lines) != count for lines in cells.values()):
        return [texts]
    return [{role: lines[n] for role, lines in cells.items() if lines[n] != NO_ENTRY} for n in range(count)]
