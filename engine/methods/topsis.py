"""Classic TOPSIS with the original ITARA weights."""

import numpy as np

from engine.hazards import crisp_working
from engine.numeric import Array, by_column, column_max, column_min, ratio, unit, weighted_sum
from engine.options import JUDGED_FIRST, POOLING, THRESHOLD, WEIGHTS, Options
from engine.results import Outcome, Step, Variation, Weights, Working
from engine.study import Method, Study
from engine.weights import itara
from engine.weights.subjective import final_weights, idle_options, judged_or_own


def distances(ratings: Array, weights: Array, top: float) -> tuple[Array, Array]:
    """To the column maxima, and to the column minima."""
    table, stretch = by_column(ratings), (weights / top) ** 2
    to_worst = weighted_sum((table - column_max(table)) ** 2, stretch)
    to_mildest = weighted_sum((table - column_min(table)) ** 2, stretch)
    return np.sqrt(to_worst, out=to_worst), np.sqrt(to_mildest, out=to_mildest)


def topsis(ratings: Array, weights: Array, top: float = 10) -> Array:
    to_worst, to_mildest = distances(ratings, weights, top)
    return ratio(to_mildest, np.add(to_worst, to_mildest, out=to_worst), 0.5)


def run(study: Study, options: Options) -> Outcome:
    panel, top = study.panel, study.panel.scale.crisp.size
    gaps = itara.gap_norm(panel.means(), itara.thresholds(options["threshold"], panel.factors))
    own = Weights(unit(gaps), "itara", (), itara.vanishing_notices(gaps, panel.factors))
    chosen, judged = judged_or_own(study, options, own)
    weights = final_weights(panel, options, chosen, {"Gap norm v": gaps})

    def vary(change: Variation) -> Array:
        return topsis(change.means(panel), change.weights(weights.values), top)

    def explain() -> Working:
        to_worst, to_mildest = distances(panel.means(), weights.values, top)
        note = f"Euclidean distances of the weighted ratings over {top}. The score is the second over their sum."
        columns = {"To the worst": to_worst, "To the mildest": to_mildest}
        return crisp_working(panel, *weights.steps, Step("distances", "Distances", note, panel.failure_modes, columns))

    return Outcome(
        vary(Variation()), weights, vary, explain, idle_options=idle_options(options, judged, ("threshold",))
    )


METHOD = Method(
    "topsis",
    "TOPSIS",
    "Ranks by closeness to the worst ratings found in the project.",
    run,
    (THRESHOLD, JUDGED_FIRST, POOLING, WEIGHTS),
    baseline=True,
)
