"""Which of an import's ratings are news to a project, and in which round each belongs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from msgspec import UNSET
from msgspec.structs import replace

from engine import InputError
from engine.scales import SCALES, Value
from fmeaweb.document import schema as doc
from fmeaweb.document.pooling import pooled_answers, same_value
from fmeaweb.document.schema import Cell
from fmeaweb.document.stages import Stages, stages_of
from fmeaweb.document.team_ratings import corrected_before, typed_ratings
from fmeaweb.document.which_count import ANALYST, CellCount, FreshStart, Timeline
from fmeaweb.text import folded

# A project document; our worksheet, with pooled ratings; our list of the answers that count now; or any other sheet.
Source = Literal["document", "our-worksheet", "our-answers", "sheet"]


@dataclass
class RatingChanges:
    """In the keys of the project."""

    ratings: list[doc.Rating] = field(default_factory=list)
    replaced: list[tuple[doc.Rating, doc.Rating]] = field(default_factory=list)  # an author's own, old and new
    overruled: list[Cell] = field(default_factory=list)  # where the team's rating takes the place of others'
    before_actions: list[Cell] = field(default_factory=list)  # where the present rating is, or will be, another


def _offered(found: doc.Document) -> Iterator[tuple[list[doc.Rating], list[doc.Rating]]]:
    """For each cell of the import, the submitted ratings that count before its actions, and those after.

    Re-ratings are not among them. The latest answers of experts of weight 0 are, so that they are not lost.
    """
    timeline = Timeline(found, include_drafts=False)
    stages = stages_of(timeline)
    left_out = {expert.key for expert in found.experts if not expert.team} - timeline.voters
    silent: dict[Cell, dict[str, doc.Rating]] = defaultdict(dict)
    for rating in timeline.submitted("ratings") if left_out else ():
        if rating.expert in left_out and rating.value is not UNSET:
            silent[rating.cell][rating.expert] = rating

    def given(count: CellCount) -> list[doc.Rating]:
        alone = count.ratings if count.alone else []
        return [rating for rating in (*count.answers, *alone) if rating.expert != ANALYST]

    for cell, count in timeline.counted.cells.items():
        before = given(stages.before.cells[cell])
        after = [rating for rating in given(count) if rating not in before] if cell in stages.ends else []
        yield [*before, *silent.pop(cell, {}).values()], after
    for ratings in silent.values():
        yield list(ratings.values()), []


class RatingMerge:
    def __init__(self, stages: Stages, team: str | None, source: Source) -> None:
        self.stages = stages
        self.timeline = stages.timeline
        self.project = stages.timeline.document
        self.team = team
        self.source = source
        self.scale = SCALES[self.project.scale]
        self.round = self.project.last_round()
        self.after_action_rounds = self.project.after_action_rounds()
        self.changes = RatingChanges()
        self.repeated: list[doc.Rating] = []  # each in the round where it would go
        self.own: dict[tuple[str, Cell], list[doc.Rating]] = defaultdict(list)  # oldest first
        for rating in self.timeline.submitted("ratings"):
            if rating.value is not UNSET:
                self.own[rating.expert, rating.cell].append(rating)

    def run(self, found: doc.Document, experts: Mapping[str, str], modes: Mapping[str, str]) -> RatingChanges:
        def news(ratings: list[doc.Rating]) -> list[doc.Rating]:
            rekeyed = [replace(r, expert=experts[r.expert], failure_mode=modes[r.failure_mode]) for r in ratings]
            if self.source != "document":
                return rekeyed
            return [rating for rating in rekeyed if rating not in self.own.get((rating.expert, rating.cell), ())]

        for before, after in _offered(found):
            self._merge_cell(news(before), news(after))
        self._outdo_drafts()
        return self.changes

    def _outdo_drafts(self) -> None:
        """A draft that the import submits must not take the place of a rating that the import repeats."""
        answering = {(rating.expert, rating.round) for rating in self.changes.ratings}
        drafts = answering & {
            (response.expert, response.round) for response in self.project.responses if response.draft
        }
        drafted = {(r.expert, r.round, r.cell) for r in self.project.ratings if (r.expert, r.round) in drafts}
        self.changes.ratings += [r for r in self.repeated if (r.expert, r.round, r.cell) in drafted]

    def _merge_cell(self, before: list[doc.Rating], after: list[doc.Rating]) -> None:
        if not before and not after:
            return
        cell = (before or after)[0].cell
        round = self._round_before_actions(cell)
        if after and self.round not in self.after_action_rounds and cell not in self.stages.ends:
            self._refuse_to_mix(cell, after)
            before = []  # the project has one stage here, which the later ratings get
        for ratings, is_after in ((before, False), (after, True)):
            answers = [rating for rating in ratings if rating.expert != self.team]
            self._merge_answers(cell, answers, self.round if is_after else round)
            for rating in ratings:
                if rating.expert == self.team and self._is_news_from_the_team(rating, is_after):
                    self._add_from_the_team(rating, None if is_after else self.stages.ends.get(cell))

    def _refuse_to_mix(self, cell: Cell, after: list[doc.Rating]) -> None:
        count = self.timeline.count(cell)
        again = {rating.expert for rating in after}
        if self.team not in again and not count.alone and any(rating.expert not in again for rating in count.ratings):
            reason = (
                f"The file rates {' '.join(cell)} again after actions, and the project's answers there are from before."
            )
            raise InputError("", f"{reason} Open an after-action round first, or import it as a new project.")

    def _round_before_actions(self, cell: Cell) -> int:
        """While an after-action round is open, the experts' ratings in a sheet are those from before."""
        if self.round not in self.after_action_rounds or not self.timeline.count(cell).ratings:
            return self.round
        end = self.stages.ends.get(cell)
        last = math.floor(end.time) if end else self.round
        first = self.after_action_rounds[0]
        if any(answer.round >= first for answer in self.timeline.count(cell, before=last + 0.1).answers):
            return last  # it was first rated after some actions
        return max(1, min(last, first - 1))

    def _merge_answers(self, cell: Cell, answers: list[doc.Rating], round: int) -> None:
        fresh = [answer for answer in answers if not self._is_known(answer, round)]
        if not fresh:
            self.repeated += [replace(answer, round=round) for answer in answers]
            return
        # Beside a changed answer, a repeated one has to count too, though a fresh start had put it aside.
        counting = self.timeline.count(cell, before=round + 0.1).answers
        put_aside = self.timeline.voters - {answer.expert for answer in counting}
        if round in self.after_action_rounds and not self.timeline.rated_in(cell, round):
            put_aside = self.timeline.voters
        for answer in answers:
            if answer in fresh or answer.expert in put_aside:
                self._add(replace(answer, round=round, settled=False))
            else:
                self.repeated.append(replace(answer, round=round))
        if round != self.round:
            self.changes.before_actions.append(cell)

    def _latest(self, expert: str, cell: Cell, before: float = math.inf) -> doc.Rating | None:
        return next((r for r in reversed(self.own.get((expert, cell), ())) if r.round < before), None)

    def _is_known(self, rating: doc.Rating, round: int) -> bool:
        """As its author's last word up to that round, or before the actions."""
        end = self.stages.ends.get(rating.cell)
        times = [math.inf if self.source == "our-answers" else round + 0.1, *([end.time] if end else [])]
        return any(self._repeats(self._latest(rating.expert, rating.cell, time), rating) for time in times)

    def _repeats(self, old: doc.Rating | None, new: doc.Rating) -> bool:
        return (
            old is not None
            and same_value(self.scale, old.given, new.given)
            and new.confidence in (None, old.confidence)
            and new.comment in ("", old.comment)
        )

    @cached_property
    def _pooled_before(self) -> dict[Cell, Value]:
        return self.stages.pooled_before()

    @cached_property
    def _pooled_now(self) -> dict[Cell, Value]:
        return pooled_answers(self.timeline.counted) if self.stages.ends else self._pooled_before

    @cached_property
    def _unmarked_teams(self) -> list[str]:
        return [e.key for e in self.project.experts if folded(e.name) == folded(doc.TEAM) and not e.team]

    def _is_news_from_the_team(self, rating: doc.Rating, is_after: bool) -> bool:
        """Not if it is the cell's number already; nor if it is what the sheet said last time, before experts did."""
        cell = rating.cell
        if rating.value is None:
            return False
        own = self._latest(rating.expert, cell)
        adds_a_remark = own and same_value(self.scale, own.given, rating.given) and not self._repeats(own, rating)
        pooled = self._pooled_now if is_after else self._pooled_before
        if same_value(self.scale, pooled.get(cell), rating.given):
            return bool(adds_a_remark) and own in self.stages.before.cells[cell].ratings
        if self.source in ("our-worksheet", "document"):
            return True
        end = self.stages.ends.get(cell)
        stated = [s for s in self.timeline.stated.get(cell, ()) if s.kind != "rerating"]
        earlier = [start for start in stated if end and start.time < end.time]
        known = [start.rating for start in (*stated[-1:], *earlier[-1:])]
        known += [self._latest(key, cell) for key in self._unmarked_teams if not stated]
        return not any(self._repeats(old, rating) for old in known)

    def _add_from_the_team(self, rating: doc.Rating, end: FreshStart | None) -> None:
        cell = rating.cell
        if end:
            placed = [corrected_before(self.timeline, rating, end)]
            self.changes.before_actions.append(cell)
        else:
            placed = typed_ratings(self.timeline, replace(rating, round=self.round))
        self.changes.ratings += placed[:-1]
        standing = self.timeline.count(cell, before=end.time if end else math.inf).ratings
        if any(old.expert != self.team for old in standing):
            self.changes.overruled.append(cell)
            self.changes.ratings.append(placed[-1])
        else:
            self._add(placed[-1], standing[0] if standing else None)

    def _add(self, new: doc.Rating, old: doc.Rating | None = None) -> None:
        old = old or self._latest(new.expert, new.cell, before=new.round + 1)
        if old:
            new = replace(new, confidence=new.confidence or old.confidence, comment=new.comment or old.comment)
            if not self._repeats(old, new):
                self.changes.replaced.append((old, new))
        self.changes.ratings.append(new)
