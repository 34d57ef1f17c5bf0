"""The second half of an analysis: how sure its rankings are. They are on show while this runs."""

import msgspec
import numpy as np
from msgspec import UNSET

from engine.insight.agreement import concordance, influence, leans
from engine.insight.sensitivity import ranks_without_each_factor, sensitivity
from engine.insight.spread import cell_spread
from engine.insight.stability import simulate
from engine.panel import Panel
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
from fmeaweb.document.panel import build_panel
from fmeaweb.document.results import Stability, first_that_ran
from fmeaweb.document.which_count import Counted, count_answers


def add_insights(analysis: Analysis, given: Counted, counted: Counted, study: Study) -> None:
    """`given` holds the experts' own answers, and `counted` the analyst's re-ratings in their place."""
    keys = list(study.outcomes(list(METHODS)))
    top_k = analysis.top_k or 1

    def report(stage: str, percent: float) -> None:
        if (stage, int(percent)) != (analysis.stage, analysis.percent):
            analysis.report(stage=stage, percent=int(percent))

    packed: dict[str, bytes] = {}
    simulated = simulate(study, keys, analysis.seed, top_k, lambda done: report("Testing the ranks", 50 + 25 * done))
    for done, key in enumerate(keys):
        report("Varying the weights and options", 75 + 15 * done / len(keys))
        packed |= pack(STABILITY.of(key), msgspec.convert(simulated[key], Stability))
        packed |= pack(SENSITIVITY.of(key), msgspec.convert(sensitivity(study, key), list[Sweep]))
        packed |= pack(RANKS_WITHOUT_A_FACTOR.of(key), ranks_without_each_factor(study, key))
    report("Comparing the experts", 90)
    own = study if given is counted else prepare(build_panel(given), study.options)
    lead = first_that_ran(keys, given.document.scale, given.document.lead_method())
    packed |= pack(AGREEMENT, _agreement(study, own.panel, lead, top_k))
    packed |= pack(ROUND_RANKS, _rounds(analysis, given, own))
    save_parts(analysis, packed | _answers(given), stage="", percent=100)


def _agreement(study: Study, panel: Panel, method: str, top_k: int) -> Agreement:
    answers = np.bincount(panel.answers.expert, minlength=len(panel.experts)).tolist()
    experts = [
        ExpertAgreement(key, answers[place], lean, **influence(study, method, top_k, place))
        for place, (key, lean) in enumerate(zip(panel.experts, leans(panel), strict=True))
        if answers[place]
    ]
    spread = cell_spread(panel)
    cells = CellSpread(
        answers=spread.answers.tolist(),
        deviation=spread.deviation.round(6).tolist(),
        disputed=spread.disputed.tolist(),
        lowest=spread.lowest.round(6).tolist(),
        highest=spread.highest.round(6).tolist(),
    )
    return Agreement(list(panel.failure_modes), cells, method, experts)


def _rounds(analysis: Analysis, given: Counted, latest: Study) -> list[RoundRanks]:
    """For each round that has answers."""
    document = given.document
    numbers = sorted({answer.round for answer in document.answers() if answer.round <= (analysis.round or 1)})
    found = []
    for number in numbers:
        study = latest
        if number != numbers[-1]:
            study = prepare(build_panel(count_answers(document, number, analysis.include_drafts)), latest.options)
        if study.panel.failure_modes:
            agreeing = msgspec.convert(concordance(study.panel), dict[str, Concordance])
            found.append(RoundRanks(number, list(study.panel.failure_modes), ranks_by_method(study), agreeing))
    return found


def _answers(given: Counted) -> dict[str, bytes]:
    document = given.document
    voters = document.voters()
    modes = {mode.key: ModeAnswers(mode.effect, mode.controls) for mode in document.failure_modes}
    for rating in given.ratings:
        if rating.expert in voters and rating.value is not UNSET:
            answer = GivenAnswer(rating.expert, rating.factor, rating.value, rating.confidence)
            modes[rating.failure_mode].answers.append(answer)
    for rating in given.eligible(rating for rating in document.ratings if rating.comment):
        comment = GivenComment(rating.expert, rating.factor, rating.round, rating.comment)
        modes[rating.failure_mode].comments.append(comment)
    keys = list(modes)
    packed: dict[str, bytes] = {}
    for first in range(0, len(keys), ROWS_A_PART):
        packed |= pack(answers_part(first), {key: modes[key] for key in keys[first : first + ROWS_A_PART]})
    return packed
