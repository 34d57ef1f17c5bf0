"""The second half of an analysis: how sure its rankings are. They are on show while this runs."""

import math
import time

import msgspec
import numpy as np
from msgspec import UNSET

from engine.insight.agreement import concordance, influence, leans
from engine.insight.rater_notices import lean_notices
from engine.insight.sensitivity import ranks_without_each_factor, sensitivity
from engine.insight.spread import cell_spread
from engine.insight.stability import simulate
from engine.panel import STAND_IN, Panel
from engine.ranking import prepare
from engine.registry import METHODS
from engine.study import Study
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.part_types import (
    AGREEMENT,
    RANKS_WITHOUT_A_FACTOR,
    ROUND_RANKS,
    ROWS_A_PART,
    SENSITIVITY,
    STABILITY,
    Agreement,
    CellSpread,
    Concordance,
    ExpertAgreement,
    GivenAnswer,
    GivenComment,
    ModeAnswers,
    RoundRanks,
    Sweep,
    answers_part,
)
from fmeaweb.analysis.parts import pack, save_parts
from fmeaweb.analysis.summary import ranks_by_method
from fmeaweb.document.origins import origins_of
from fmeaweb.document.panel import build_panel, panel_without
from fmeaweb.document.results import Stability, first_that_ran
from fmeaweb.document.which_count import ANALYST, Timeline, count_answers

REPORT_EVERY = 0.5  # seconds


def add_insights(analysis: Analysis, timeline: Timeline, everything: Panel, study: Study) -> None:
    """`everything` is the study's panel with the unranked failure modes too."""
    keys = list(study.outcomes(list(METHODS)))
    top_k = analysis.top_k or 1
    reported_at = 0.0

    def report(stage: str, percent: float) -> None:
        nonlocal reported_at
        if stage != analysis.stage or time.monotonic() > reported_at + REPORT_EVERY:
            analysis.report(stage=stage, percent=int(percent))
            reported_at = time.monotonic()

    packed: dict[str, bytes] = {}
    simulated = simulate(study, keys, analysis.seed, top_k, lambda done: report("Testing the ranks", 50 + 25 * done))
    deciding = lean_notices(study, keys, top_k)
    for done, key in enumerate(keys):
        if key in deciding:
            simulated[key]["notices"] = [*simulated[key]["notices"], deciding[key].as_json()]
        report("Varying the weights and options", 75 + 15 * done / len(keys))
        packed |= pack(STABILITY.of(key), msgspec.convert(simulated[key], Stability))
        packed |= pack(SENSITIVITY.of(key), msgspec.convert(sensitivity(study, key), list[Sweep]))
        packed |= pack(RANKS_WITHOUT_A_FACTOR.of(key), ranks_without_each_factor(study, key))
    report("Comparing the experts", 90)
    lead = first_that_ran(keys, timeline.document.scale, timeline.document.lead_method())
    packed |= pack(AGREEMENT, _agreement(timeline, everything, study, lead, top_k))
    packed |= pack(ROUND_RANKS, _rounds(timeline, study))
    save_parts(analysis, packed | _answers(timeline), stage="", percent=100)


def _agreement(timeline: Timeline, everything: Panel, study: Study, method: str, top_k: int) -> Agreement:
    panel = study.given
    answers = np.bincount(panel.answers.expert, minlength=len(panel.experts)).tolist()
    experts = [
        ExpertAgreement(
            key, answers[place], lean, **influence(study, method, top_k, panel_without(timeline, everything, key))
        )
        for place, (key, lean) in enumerate(zip(panel.experts, leans(panel), strict=True))
        if answers[place] and key != STAND_IN
    ]
    spread = cell_spread(panel)
    cells = CellSpread(
        answers=spread.answers.tolist(),
        deviation=spread.deviation.round(6).tolist(),
        disputed=spread.disputed.tolist(),
        lowest=spread.lowest.round(6).tolist(),
        highest=spread.highest.round(6).tolist(),
        median=spread.median.round(6).tolist(),
    )
    return Agreement(list(panel.failure_modes), cells, method, experts)


def _rounds(timeline: Timeline, latest: Study) -> list[RoundRanks]:
    """For each round that has answers."""
    document = timeline.document
    numbers = sorted({answer.round for answer in document.answers() if answer.round <= (timeline.round or math.inf)})
    found = []
    for number in numbers:
        study = latest
        if number != numbers[-1] or document.reratings:
            study = prepare(build_panel(count_answers(document, number, timeline.include_drafts)), latest.options)
        if study.panel.failure_modes:
            agreeing = msgspec.convert(concordance(study.given), dict[str, Concordance])
            found.append(RoundRanks(number, list(study.panel.failure_modes), ranks_by_method(study), agreeing))
    return found


def _answers(timeline: Timeline) -> dict[str, bytes]:
    modes = {mode.key: ModeAnswers(mode.effect, mode.controls) for mode in timeline.document.failure_modes}
    for (key, factor), count in timeline.counted.cells.items():
        for rating in count.ratings if count.alone else count.answers:
            if rating.expert != ANALYST and rating.value is not UNSET:
                modes[key].answers.append(GivenAnswer(rating.expert, factor, rating.value, rating.confidence))
    for (key, factor), origin in origins_of(timeline).items():
        modes[key].origins[factor] = origin
    for rating in timeline.submitted("ratings"):
        if rating.comment:
            comment = GivenComment(rating.expert, rating.factor, rating.round, rating.comment)
            modes[rating.failure_mode].comments.append(comment)
    keys = list(modes)
    packed: dict[str, bytes] = {}
    for first in range(0, len(keys), ROWS_A_PART):
        packed |= pack(answers_part(first), {key: modes[key] for key in keys[first : first + ROWS_A_PART]})
    return packed
