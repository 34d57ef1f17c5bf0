"""The actions in a row of a worksheet."""

import re

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.dates import read_date
from fmeaweb.formats.worksheet.own_layout import NO_ENTRY
from fmeaweb.formats.worksheet.vocabulary import NOTHING

_STATUSES: dict[doc.ActionStatus, str] = {
    "dropped": r"dropped|cancel|reject|not implemented|discarded|verworfen",
    "open": r"not |open|offen|to do|todo|incomplete|un",
    "in-progress": r".*(progress|ongoing|started|pending|in arbeit|en cours|en curso|进行)",
    "done": r"done|complete|closed|implemented|finished|erledigt|abgeschlossen|termin|fait|cerrad|conclu|已?完成|100",
}


def split_actions(texts: dict[str, str]) -> list[dict[str, str]]:
    """Our own sheets give each of several actions a line in every one of their cells."""
    cells = {role: texts[role].splitlines() for role in ("action", "owner", "due", "status") if role in texts}
    count = len(cells.get("status", ()))
    if count < 2 or any(len(lines) != count for lines in cells.values()):
        return [texts]
    return [{role: lines[n] for role, lines in cells.items() if lines[n] != NO_ENTRY} for n in range(count)]


def _unless_nothing(text: str) -> str:
    return "" if text.lower().strip(". ") in NOTHING else text


def read_action(key: str, texts: dict[str, str]) -> doc.Action | None:
    """What has no field of its own, or cannot be read, goes into the notes."""
    wanted = _unless_nothing(texts.get("action", ""))
    taken = _unless_nothing(texts.get("taken", ""))
    if not (title := wanted or taken):
        return None
    due = read_date(texts.get("due", ""))
    status = texts.get("status", "")
    known = next((name for name, words in _STATUSES.items() if re.match(words, status.lower())), None)
    notes = [
        title if len(title) > limits.NAME_LENGTH else "",
        f"Taken: {taken}" if wanted and taken else "",
        f"Due: {texts['due']}" if texts.get("due") and not due else "",
        f"Status: {status}" if status and not known else "",
    ]
    return doc.Action(
        key,
        title[: limits.NAME_LENGTH],
        owner=texts.get("owner", ""),
        due=due,
        status=known or ("done" if taken else "open"),
        notes="\n".join(filter(None, notes))[: limits.TEXT_LENGTH],
    )
