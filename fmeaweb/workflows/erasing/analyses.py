"""An analysis keeps its rankings, and loses all that it says about the person."""

from collections.abc import Callable
from dataclasses import replace as changed_panel
from typing import Any, TypeVar

from msgspec.structs import replace

from fmeaweb.analysis.models import Analysis, Part
from fmeaweb.analysis.part_types import (
    AGREEMENT,
    ANSWERS,
    INPUT,
    RANKING,
    STABILITY,
    STEPS,
    SUMMARY,
    ModeAnswers,
    PartType,
)
from fmeaweb.analysis.parts import load_blocks, load_panel, load_part, pack, pack_panel
from fmeaweb.document.results import Notice, StepTable
from fmeaweb.projects.models import Project
from fmeaweb.workflows.erasing.people import Person

T = TypeVar("T")


def erase_from_the_analyses(project: Project, person: Person) -> None:
    for analysis in project.analyses.select_for_update():
        if analysis.pending and analysis.attempts:  # it has the person in its memory
            analysis.delete()
        elif summary := load_part(analysis, SUMMARY):
            known = {(own.key, own.label) for own in person.identities}
            _Eraser(analysis, person, {key for key, name in summary.experts.items() if (key, name) in known}).erase()
    Part.objects.filter(analysis__project=project, name=INPUT.name).delete()


class _Eraser:
    def __init__(self, analysis: Analysis, person: Person, keys: set[str]) -> None:
        self.analysis = analysis
        self.person = person
        self.keys = keys

    def erase(self) -> None:
        for name, block in list(load_blocks(self.analysis, ANSWERS)):
            self._store(pack(PartType(name, ANSWERS.shape), {key: self._answers(own) for key, own in block.items()}))
        if not self.keys:
            return
        summary = self._change(
            SUMMARY, lambda own: replace(own, experts={k: n for k, n in own.experts.items() if k not in self.keys})
        )
        self._change(AGREEMENT, lambda own: replace(own, experts=self._others(own.experts)))
        for method in summary.ranks if summary else ():
            self._change(RANKING.of(method), lambda own: replace(own, notices=self._notices(own.notices)))
            self._change(STABILITY.of(method), lambda own: replace(own, notices=self._notices(own.notices)))
            self._change(STEPS.of(method), lambda tables: [self._table(table) for table in tables])
        # What-if weights rank again from these numbers, so they stay, under no name.
        panel = load_panel(self.analysis)
        experts = tuple(f"\n{place}" if key in self.keys else key for place, key in enumerate(panel.experts))
        self._store(pack_panel(changed_panel(panel, experts=experts)))

    def _store(self, packed: dict[str, bytes]) -> None:
        for name, data in packed.items():
            self.analysis.parts.filter(name=name).update(data=data)

    def _change(self, part: PartType[T], change: Callable[[T], T]) -> T | None:
        if (found := load_part(self.analysis, part)) is not None:
            self._store(pack(part, change(found)))
        return found

    def _others(self, parts: list[Any]) -> list[Any]:
        return [part for part in parts if part.expert not in self.keys]

    def _other_keys(self, keys: list[str]) -> list[str]:
        return [key for key in keys if key not in self.keys]

    def _notices(self, notices: list[Notice]) -> list[Notice]:
        return [replace(own, experts=own.experts and self._other_keys(own.experts)) for own in notices]

    def _table(self, table: StepTable) -> StepTable:
        kept = [place for place, key in enumerate(table.rows) if table.about != "experts" or key not in self.keys]
        return replace(
            table, rows=[table.rows[place] for place in kept], values=[table.values[place] for place in kept]
        )

    def _answers(self, given: ModeAnswers) -> ModeAnswers:
        return replace(
            given,
            answers=self._others(given.answers),
            comments=[replace(own, comment=self.person.blotted(own.comment)) for own in self._others(given.comments)],
            origins={
                factor: replace(own, experts=self._other_keys(own.experts)) for factor, own in given.origins.items()
            },
        )
