"""Simple additive weighting."""

from engine.hazards import crisp_working
from engine.numeric import Array, weighted_sum
from engine.options import POOLING, WEIGHTS, Options
from engine.results import Outcome, Variation
from engine.study import Method, Study
from engine.weights.subjective import final_weights, subjective_weights


def run(study: Study, options: Options) -> Outcome:
    panel = study.panel
    weights = final_weights(panel, options, subjective_weights(study, options))

    def vary(change: Variation) -> Array:
        return weighted_sum(change.means(panel), change.weights(weights.values))

    return Outcome(vary(Variation()), weights, vary, lambda: crisp_working(panel, *weights.steps))


METHOD = Method(
    "saw", "Weighted sum", "The weighted mean of the ratings (SAW).", run, (POOLING, WEIGHTS), baseline=True
)
