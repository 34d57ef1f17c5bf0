"""The numbers that a workbook of the first release showed. It does not carry them, and it pooled by an older rule.

They serve only to tell which cells somebody has typed over since. Nothing is ranked by them.
"""

import math

from msgspec import UNSET

from engine.scales import Value
from fmeaweb.document import schema as doc
from fmeaweb.document.pooling import pooled_answers
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import CellCount, Counted, Timeline
from fmeaweb.formats.tables import ShownRatings


def shown_by_the_first_release(document: doc.Document) -> ShownRatings:
    """Each expert's latest answer counted, and "before" ended for a whole row at its first after-action answer."""
    timeline = Timeline(document)
    after_action = document.after_action_rounds()
    ends: dict[str, int] = {}
    began: dict[str, int] = {}
    for rating in timeline.submitted("ratings"):
        began.setdefault(rating.failure_mode, rating.round)
        if rating.round in after_action and rating.expert in timeline.voters and rating.value not in (None, UNSET):
            ends.setdefault(rating.failure_mode, rating.round)
    ends = {key: round for key, round in ends.items() if began[key] < round}

    def latest(until: dict[str, int]) -> dict[Cell, CellCount]:
        return {
            cell: CellCount(list({a.expert: a for a in answers if a.round < until.get(cell[0], math.inf)}.values()))
            for cell, answers in timeline.answers.items()
        }

    now = latest({})
    after = pooled_answers(Counted(document, now))
    again = set(ends)
    typed: dict[Cell, Value] = {}
    for rerating in document.reratings:
        key = rerating.failure_mode
        cells = [(key, factor.key) for factor in document.factors if (key, factor.key) in now]
        overtaken = {cell[1] for cell in cells if any(r.round > rerating.round for r in now[cell].ratings)}
        typed |= {(key, factor): value for factor, value in rerating.values.items()}
        if (rerating.confirmed or not overtaken) and (standing := rerating.values.keys() - overtaken):
            after |= {(key, factor): rerating.values[factor] for factor in standing}
            again.add(key)
    after = {cell: value for cell, value in after.items() if cell[0] in again}
    return ShownRatings(pooled_answers(Counted(document, latest(ends))), typed | after)
