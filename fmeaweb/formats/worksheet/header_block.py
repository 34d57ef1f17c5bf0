"""The labels and values above a table."""

import re
from collections.abc import Sequence

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet.table import Table

_LABELLED = re.compile(r"([^:：\n]{0,80}[^:：\d\n])[:：](?!//)\s*(.*)", re.DOTALL)
_KNOWN_LABEL = re.compile(
    r"(?i)((core |cross.functional )?team|(fmea|document|part|project) ?(id|no|number|name|date)|item|date|revision"
    r"|(key|start|revision) date|(prepared|approved) by|(design|process) responsibility|company|customer|location"
    r"|subject|project|product|process|model years?)\W*"
)


def header_fields(sheet: Sheet, rows: range) -> list[doc.HeaderField]:
    """A label ends in a colon or is a usual one, and its value follows in the same cell or the next."""
    fields = []
    for row in rows:
        waiting = None
        for text in filter(None, sheet.rows[row]):
            labelled = _LABELLED.fullmatch(text)
            if waiting and not (labelled and not labelled[2]) and not _KNOWN_LABEL.fullmatch(text):
                waiting.value, waiting = text[: limits.TEXT_LENGTH], None
                continue
            label, value = labelled.groups() if labelled else (text, "") if _KNOWN_LABEL.fullmatch(text) else ("", text)
            fields.append(doc.HeaderField(label.strip(), value[: limits.TEXT_LENGTH]))
            waiting = None if value else fields[-1]
    return fields


def fields_before(table: Table, others: Sequence[Sheet]) -> list[doc.HeaderField]:
    """The usual fields that a document gives before its first row, in a small table or as "Label: text"."""
    fields = []
    for sheet in others:
        if sheet.kind != "sheet" and sheet.section <= min(table.sheet.section, 3) and len(sheet.rows) < 20:
            for cells in sheet.rows:
                pairs = zip(cells[::2], cells[1::2], strict=False) if len(cells) in (2, 4) else ()
                fields += [
                    doc.HeaderField(label.rstrip(": "), text[: limits.TEXT_LENGTH])
                    for label, text in pairs
                    if _KNOWN_LABEL.fullmatch(label) or re.fullmatch(r"(?i)(author|version|document \w+)\W*", label)
                ]
    return fields[:20]
