"""A failure mode with several effects takes the worst one's severity for all its causes."""

import math
from itertools import groupby

from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.rows import Record
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import stated_number


def take_worst_effects(records: list[Record], table: Table, doubts: Doubts) -> None:
    """Only where the sheet shows it: by its RPN, or by effects that are merged out of step with the causes."""
    severities = [column.index for column in table.having("rating") if column.factor == "S"]
    if len(severities) != 1 or table.having("expert"):
        return
    place = severities[0]
    others = [column.index for column in table.having("rating") if column.index != place]
    for _, group in groupby(records, lambda record: (record.texts.get("item"), record.texts.get("name"))):
        causes = list(group)
        worst = max(causes, key=lambda record: _number(record, place))
        for record in causes:
            if _number(record, place) in (0, _number(worst, place)):
                continue
            stated = max((_number(record, column.index) for column in table.having("rpn")), default=0)
            product = _number(worst, place) * math.prod(_number(record, column) for column in others)
            began_above = record.cells[place].row < record.row
            out_of_step = began_above and all(cause.row != record.cells[place].row for cause in causes)
            if math.isclose(stated, product) if stated else out_of_step:
                name = quoted(record.texts.get("name", ""))
                message = f"{name} takes {worst.cells[place].text}, the severity of its worst effect, for each cause."
                doubts.add("worst-effect", message, record.cells[place].address)
                record.cells[place] = worst.cells[place]
                effects = (own.texts.get("effect", "").split("\n") for own in (worst, record))
                record.texts["effect"] = "\n".join(dict.fromkeys(line for lines in effects for line in lines if line))


def _number(record: Record, column: int) -> float:
    return stated_number(record.cells[column].text[:200]) or 0
