"""Compares failure modes before and after their actions."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from engine.insight.spread import positions
from engine.methods.action_priority import LABELS
from engine.ranking import prepare
from engine.ranks import rank
from engine.raters import RaterModel, correction_by, fit_raters
from engine.registry import METHODS
from engine.study import Study
from fmeaweb.document.panel import build_panel
from fmeaweb.document.pooling import pooled_amounts
from fmeaweb.document.results import BeforeAndAfter, RiskState
from fmeaweb.document.stages import Stages, stages_of
from fmeaweb.document.which_count import CellCount, Counted, Timeline

_AFTER = "\0after"  # no real key holds a NUL


def before_and_after(timeline: Timeline, options: Mapping[str, Any]) -> list[BeforeAndAfter]:
    """What is only planned must not move what is done, so targets get a calculation of their own."""
    stages = stages_of(timeline)
    if not stages.done and not stages.targets:
        return []
    # Both states are evened out by the present leans, or a row's twin would count as further answers.
    even_out = timeline.document.effective_settings().even_out_lean
    present = build_panel(timeline.counted).rankable() if even_out else None
    raters = fit_raters(present) if present and present.failure_modes else None
    states = _compare(stages.before, timeline.counted, stages.done, options, raters)
    if stages.targets:
        planned = _compare(stages.before, stages.planned, stages.done | stages.targets.keys(), options, raters)
        states |= {key: pair for key, pair in planned.items() if key in stages.targets}
    modes = timeline.document.failure_modes
    return [_described(stages, mode.key, *states[mode.key]) for mode in modes if mode.key in states]


def _described(stages: Stages, key: str, before: RiskState, after: RiskState) -> BeforeAndAfter:
    timeline = stages.timeline
    cells = [(key, factor.key) for factor in timeline.document.factors]
    rated_again = [timeline.counted.cells[cell] for cell in cells if cell in stages.ends]
    source = "analyst" if any(count.alone for count in rated_again) else "experts"
    ever = {a.expert for cell in cells for a in timeline.answers.get(cell, ()) if a.value is not None}
    again = {rating.expert for count in rated_again if not count.alone for rating in count.ratings}
    return BeforeAndAfter(key, "target" if key in stages.targets else source, len(ever), len(again), before, after)


def _joint(before: Counted, after: Counted, keys: set[str]) -> Counted:
    """`before`, with a twin for each of these failure modes that is as in `after`."""

    def twin(part: Any) -> Any:
        return replace(part, failure_mode=part.failure_mode + _AFTER)

    def twin_count(count: CellCount) -> CellCount:
        alone = count.alone and count.alone._replace(rating=twin(count.alone.rating))
        return CellCount([twin(answer) for answer in count.answers], alone=alone)

    modes = before.document.failure_modes
    twins = [replace(mode, key=mode.key + _AFTER) for mode in modes if mode.key in keys]
    cells = {(key + _AFTER, factor): twin_count(count) for (key, factor), count in after.cells.items() if key in keys}
    return Counted(
        replace(before.document, failure_modes=modes + twins),
        before.cells | cells,
        before.importance,
        before.comparisons + [twin(answer) for answer in before.comparisons if answer.failure_mode in keys],
    )


def _compare(
    before: Counted, after: Counted, keys: set[str], options: Mapping[str, Any], raters: RaterModel | None
) -> dict[str, tuple[RiskState, RiskState]]:
    """Most methods score a row against the others, so both states of a failure mode go into one calculation.

    Each rank is then the place among the failure modes in the same state.
    """
    if not keys:
        return {}
    study = prepare(dataclasses.replace(build_panel(_joint(before, after, keys)), even_out_lean=False), options)
    if raters and study.panel.failure_modes:
        study = study.evened_out(correction_by(raters, study.panel))
    row_of = {key: row for row, key in enumerate(study.panel.failure_modes)}
    ranked = [key for key in row_of if not key.endswith(_AFTER)]
    places = {key: place for place, key in enumerate(ranked) if key + _AFTER in row_of}
    if not places:
        return {}
    old = _states(study, [row_of[key] for key in ranked], places)
    new = _states(study, [row_of.get(key + _AFTER, row_of[key]) for key in ranked], places)
    for states, counted in ((old, before), (new, after)):
        for (key, factor), amount in pooled_amounts(counted).items():
            if key in states:
                states[key].amounts = states[key].amounts | {factor: amount}
    return {key: (old[key], new[key]) for key in places}


def _states(study: Study, rows: list[int], places: dict[str, int]) -> dict[str, RiskState]:
    """Among these rows of the study, those at the given places."""
    panel = study.panel
    scores = {key: outcome.score[rows] for key, outcome in study.outcomes(list(METHODS)).items()}
    ranks = {key: rank(score) for key, score in scores.items()}
    ratings = panel.pool(positions(panel)[None])[0][rows].round(9).tolist()
    priorities = scores.get("action-priority")
    return {
        key: RiskState(
            ratings=dict(zip(panel.factors, ratings[place], strict=True)),
            rpn=round(float(scores["rpn"][place]), 9),
            action_priority=None if priorities is None else LABELS[int(priorities[place]) - 1],
            ranks={method: int(found[place]) for method, found in ranks.items()},
            scores={method: float(score[place]) for method, score in scores.items()},
        )
        for key, place in places.items()
    }
