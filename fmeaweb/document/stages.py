"""Each cell before the actions and after them. The two never mix."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property

from engine.scales import Value
from fmeaweb.document import schema as doc
from fmeaweb.document.pooling import pooled_answers
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import CellCount, Counted, FreshStart, Timeline


@dataclass(frozen=True)
class Stages:
    timeline: Timeline
    ends: dict[Cell, FreshStart]  # where "before" ends, in the cells that were rated again
    targets: dict[str, doc.Rerating]  # by failure mode

    @cached_property
    def before(self) -> Counted:
        """A cell that was not rated again is as it is now."""
        now = self.timeline.counted
        then = {cell: self.timeline.count(cell, before=end.time) for cell, end in self.ends.items()}
        return dataclasses.replace(now, cells=now.cells | then)

    @cached_property
    def planned(self) -> Counted:
        """The present, with every target met."""
        now = self.timeline.counted
        met = {}
        for key, target in self.targets.items():
            for factor, value in target.values.items():
                start = FreshStart("rerating", target.round, self.timeline.analysts_rating((key, factor), value))
                met[key, factor] = CellCount([], start, start)
        return dataclasses.replace(now, cells=now.cells | met)

    @cached_property
    def done(self) -> set[str]:
        """The failure modes that were rated again."""
        return {key for key, _ in self.ends}

    @cached_property
    def rated(self) -> set[str]:
        """The failure modes that have any rating."""
        return {key for (key, _), count in self.timeline.counted.cells.items() if count.ratings}

    def pooled_before(self) -> dict[Cell, Value]:
        return pooled_answers(self.before)

    def pooled_after(self) -> dict[Cell, Value]:
        """Of the failure modes that were rated again or have a target."""
        keys = self.done | self.targets.keys()
        cells = {cell: count for cell, count in self.planned.cells.items() if cell[0] in keys}
        return pooled_answers(Counted(self.timeline.document, cells))


def stages_of(timeline: Timeline) -> Stages:
    document = timeline.document
    cells = timeline.cells() if document.reratings or document.after_action_rounds() else ()
    ends = {cell: end for cell in cells if (end := timeline.first_after_actions(cell))}
    targets = [rerating for rerating in document.reratings if not rerating.confirmed and not timeline.round]
    return Stages(timeline, ends, {t.failure_mode: t for t in targets if not _overtaken(timeline, t)})


def _overtaken(timeline: Timeline, target: doc.Rerating) -> bool:
    """A target goes as a whole once an expert rates its failure mode in a later round, unless on what matters."""
    first_opinions = {round.number for round in timeline.document.rounds if round.asked is not None}
    return any(
        answer.round > target.round and answer.value is not None and answer.round not in first_opinions
        for factor in timeline.document.factors
        for answer in timeline.answers.get((target.failure_mode, factor.key), ())
    )
