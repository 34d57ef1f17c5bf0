"""Djenadic et al. (2022), doi:10.3390/math10050811."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.errors import NotApplicableError
from engine.fuzzy import grades
from engine.hazards import conversion_notices, inversion_notices
from engine.numeric import Array, given_shares
from engine.options import POOLING, WEIGHTS, Option, Options
from engine.panel import Panel
from engine.results import Json, Notice, Outcome, Step, Variation, Working, listed, named
from engine.scales import FIVE_GRADE
from engine.study import Method, Study
from engine.weights.ahp import ahp_weights
from engine.weights.subjective import equal_weights, final_weights, subjective_weights

MOST_FACTORS_TO_ENUMERATE = 5
GRADES = FIVE_GRADE.terms[::-1]

_ROW_NOTICES = {
    "weights-incomplete": "The analyst's own weights for {} leave out a factor, so they are not used.",
    "pairs-not-compared": "For {}, nobody compared some pairs of factors, so those follow from the other pairs.",
    "inconsistent-panel": "The panel's comparisons for {} have a consistency ratio above 0.1.",
    "inconsistent-expert": "An expert's comparisons for {} have a consistency ratio above 0.1.",
}


class RowWeights(NamedTuple):
    values: Array
    sources: list[str]
    consistency: list[float | None]
    notices: list[Notice]


def _pool(panel: Panel) -> Array:
    return panel.pool(panel.numbers(FIVE_GRADE, np.eye(FIVE_GRADE.size)))


def profile_of(shares: Array, weights: Array, composition: str) -> Array:
    table = grades.memberships(shares)
    if table.ndim <= weights.ndim:
        table = table[:, None]
    if composition == "topsis":
        return grades.topsis_profile(table, weights)
    return grades.outcome_profile(table, weights, composition)


def _row_weights(panel: Panel, project: Array, options: Options) -> RowWeights:
    count = len(panel.failure_modes)
    rows = RowWeights(np.tile(project, (count, 1)), ["project"] * count, [None] * count, [])
    if options["weights"] or not options["weighted"]:
        return rows
    compared, flagged = defaultdict(list), defaultdict(list)
    for answer in panel.comparisons:
        compared[answer.failure_mode].append(answer)
    given = (~np.isnan(panel.mode_weights)).sum(axis=1).tolist()
    for row, key in enumerate(panel.failure_modes):
        if given[row] == len(panel.factors):
            rows.values[row], rows.sources[row] = given_shares(panel.mode_weights[row]), "analyst"
            continue
        if given[row]:
            flagged["weights-incomplete"].append(key)
        if row in compared:
            own = ahp_weights(panel, compared[row], options["pooling"])
            rows.values[row], rows.sources[row] = own.values, own.source
            consistency = next(step for step in own.steps if step.key == "consistency")
            rows.consistency[row] = consistency.columns["Consistency ratio"][0]
            for notice in own.notices:
                flagged[notice.code].append(key)
    for code, keys in flagged.items():
        message = _ROW_NOTICES[code].format(listed(keys))
        rows.notices.append(Notice(f"failure-mode-{code}", message, {"failure_modes": keys}))
    return rows


def _steps(panel: Panel, shares: Array, own: RowWeights, profile: Array) -> list[Step]:
    rows = panel.failure_modes
    pooled = {
        f"{factor} {grade}": shares[::-1][place, :, column]
        for column, factor in enumerate(panel.factors)
        for place, grade in enumerate(GRADES)
    }
    weights: Json = named(panel.factors, own.values) | {"Source of weights": own.sources}
    if any(ratio is not None for ratio in own.consistency):
        weights["Consistency ratio"] = own.consistency
    return [
        Step("pooled", "Pooled ratings", "The experts' mean share on each grade of each factor.", rows, pooled),
        Step(
            "row-weights", "Weights of each failure mode", "Its own if it has them, else the project's.", rows, weights
        ),
        Step(
            "profile",
            "Risk profile",
            "All factors composed into one membership of the classes from 1 (least risk) to 10.",
            rows,
            named(map(str, range(1, grades.CLASSES + 1)), profile.T),
        ),
    ]


def run(study: Study, options: Options) -> Outcome:
    panel, composition = study.panel, options["composition"]
    enumerates = composition != "topsis"
    if enumerates and len(panel.factors) > MOST_FACTORS_TO_ENUMERATE:
        raise NotApplicableError(f"the {composition} composition handles at most five factors")
    shares = panel.remember("grade-shares", lambda: _pool(panel))
    judged = subjective_weights(study, options) if options["weighted"] else equal_weights(panel)
    weights = final_weights(panel, options, judged)
    own = _row_weights(panel, weights.values, options)
    if "project" not in own.sources:
        weights = replace(weights, notices=())  # unused, so nothing to warn of
    profile = profile_of(shares, own.values, composition)
    degrees = grades.grade_degrees(profile)
    score = degrees @ FIVE_GRADE.positions

    def vary(change: Variation) -> Array:
        varied = change.shifts.pooled("grades", _pool) if change.shifts else shares
        return grades.grade_degrees(profile_of(varied, change.weights(own.values), composition)) @ FIVE_GRADE.positions

    def explain() -> Working:
        pooled, *later = _steps(panel, shares, own, profile)
        dispersion = degrees.std(axis=1, ddof=1)
        note = "Nearness to A (very high risk), B, C, D and E (very low). The score is their mean of 5 to 1."
        columns = named(GRADES, degrees[:, ::-1]) | {"Dispersion": dispersion}
        return Working(
            [pooled, *weights.steps, *later, Step("grades", "Grade degrees", note, panel.failure_modes, columns)],
            conversion_notices(panel, FIVE_GRADE) + own.notices + inversion_notices(panel, score),
            {
                "grades": [dict(zip(GRADES, row, strict=True)) for row in degrees[:, ::-1].tolist()],
                "dispersion": dispersion.tolist(),
            },
            {"own_weights": len(own.sources) - own.sources.count("project")},
        )

    cost = 1 + grades.CLASSES ** len(panel.factors) // 1000 if enumerates else 1
    return Outcome(score, weights, vary, explain, cost)


METHOD = Method(
    "fuzzy-ahp-topsis",
    "Fuzzy AHP-TOPSIS",
    "Grades each failure mode by itself, from A to E, with its own weights if it has them. Made for five grades.",
    run,
    (
        Option(
            "composition",
            "Composition",
            "How the factors merge into one profile. Topsis is the paper's proposal; the others are the older ways.",
            "topsis",
            kind="choice",
            choices=("topsis", "min-max", "max-min"),
        ),
        Option("weighted", "Use weights", "Off, every factor counts equally.", True, kind="switch"),
        POOLING,
        WEIGHTS,
    ),
)
