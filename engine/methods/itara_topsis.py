"""Lo, Hsu, Huang and Liou (2021), doi:10.3390/math9030239."""

from typing import NamedTuple

import numpy as np

from engine.hazards import crisp_working
from engine.numeric import Array, blend, column_max, column_min, ratio, unit, weighted_sum
from engine.options import JUDGED_FIRST, POOLING, THRESHOLD, WEIGHTS, Option, Options
from engine.results import Notice, Outcome, Step, Variation, Weights, Working, named
from engine.study import Method, Study
from engine.weights import itara
from engine.weights.subjective import final_weights, idle_options, judged_or_own

PUBLISHED_FORM = Notice(
    "itara-weights-unused",
    "In the published form the weights cancel out and do not move this ranking; the weighted form lets them count.",
)
FORCED_FORM = Notice("itara-weighted-form", "Weights were given, so the weighted form is used, not the published one.")


class Closeness(NamedTuple):
    grey_low: Array
    grey_high: Array
    near_low: Array
    near_high: Array
    score: Array


def grey_coefficients(ratings: Array, target: float, rho: float) -> Array:
    distance = np.abs(ratings - target)
    damping = rho * column_max(distance)
    return ratio(column_min(distance) + damping, distance + damping, 1.0)


def itara_topsis(ratings: Array, weights: Array, top: int, rho: float, w_plus: float) -> Closeness:
    low, high = grey_coefficients(ratings, 1, rho), grey_coefficients(ratings, top, rho)
    near_low, near_high = weighted_sum(low, weights), weighted_sum(high, weights)
    return Closeness(low, high, near_low, near_high, w_plus * unit(near_high) - (1 - w_plus) * unit(near_low))


def _weights(study: Study, options: Options) -> tuple[Weights, bool]:
    """And whether anybody weighed the factors."""
    panel = study.panel
    ratings, alpha = panel.means(), options["alpha"]
    with_aspiration = np.vstack([ratings, np.ones(len(panel.factors))])
    gaps = itara.gap_norm(with_aspiration, itara.thresholds(options["threshold"], panel.factors))
    variation = itara.variation_coefficient(ratings)
    notices = itara.vanishing_notices(gaps, panel.factors) if alpha > 0 else []
    if alpha < 1 and not variation.any() and len(panel.factors) > 1:
        notices.append(Notice("no-spread", "No factor's ratings vary, so their spread gives equal weights."))
    own = Weights(blend(unit(gaps), unit(variation), alpha), "itara", (), notices)
    chosen, judged = judged_or_own(study, options, own)
    return final_weights(panel, options, chosen, {"Gap norm v": gaps, "Variation cv": variation}), judged


def run(study: Study, options: Options) -> Outcome:
    panel = study.panel
    weights, judged = _weights(study, options)
    weighted = options["weighted"] or bool(options["weights"]) or (judged and options["subjective_share"] > 0)
    settings = panel.scale.crisp.size, options["rho"], options["w_plus"]
    moving = weights.values if weighted else np.ones(len(panel.factors))
    found = itara_topsis(panel.means(), moving, *settings)

    def vary(change: Variation) -> Array:
        return itara_topsis(change.means(panel), change.weights(moving), *settings).score

    def explain() -> Working:
        note = f"Grey coefficients: 1 is nearest. The last column is their {'weighted' if weighted else 'plain'} sum."
        rows = panel.failure_modes
        low = named(panel.factors, found.grey_low) | {"Sum of coefficients": found.near_low}
        high = named(panel.factors, found.grey_high) | {"Sum of coefficients": found.near_high}
        working = crisp_working(
            panel,
            *weights.steps,
            Step("near-low", "Nearness to the lowest risk", note, rows, low),
            Step("near-high", "Nearness to the highest risk", note, rows, high),
            Step(
                "shares",
                "Shares of the two sums",
                "The score is w_plus times the first, less (1 − w_plus) times the second.",
                rows,
                {"Near highest": unit(found.near_high), "Near lowest": unit(found.near_low)},
            ),
        )
        if not options["weighted"]:
            working.notices.append(FORCED_FORM if weighted else PUBLISHED_FORM)
        return working

    own = ("alpha", "threshold")
    idle = idle_options(options, judged, own) + (() if weighted else own)
    return Outcome(found.score, weights, vary, explain, weights_cancel=not weighted, idle_options=idle)


METHOD = Method(
    "itara-topsis",
    "ITARA-TOPSIS",
    "Ranks by nearness to the worst possible ratings and distance from the best. Made for numeric scales.",
    run,
    (
        Option(
            "weighted",
            "Let the weights count",
            "Off is the published form, in which the method's own weights cancel out. Weights that somebody gave count "
            "either way.",
            False,
            kind="switch",
        ),
        Option(
            "w_plus",
            "Emphasis on the worst case",
            "At 1 only nearness to the worst ratings counts, and at 0 only distance from the best.",
            0.5,
        ),
        Option("rho", "Damping", "Lower values stretch the differences between failure modes.", 0.5),
        Option(
            "alpha",
            "Share of gaps in the weights",
            "At 1 the weights come from the gaps between ratings, and at 0 from their overall spread.",
            0.5,
            sets_weights=True,
        ),
        THRESHOLD,
        JUDGED_FIRST,
        POOLING,
        WEIGHTS,
    ),
)
