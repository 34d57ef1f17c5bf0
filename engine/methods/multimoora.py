"""Crisp MULTIMOORA on the mean ratings."""

import numpy as np

from engine.dominance import net_wins
from engine.hazards import crisp_working
from engine.numeric import Array, column_max, weighted_max, weighted_sum
from engine.options import JUDGED_FIRST, POOLING, WEIGHTS, Options
from engine.panel import Panel
from engine.ranks import fuse, rank
from engine.results import Outcome, Step, Variation, Working, named
from engine.study import Method, Study
from engine.weights.subjective import equal_weights, final_weights, idle_options, judged_or_own

PARTS = ("Ratio system", "Reference point", "Multiplicative form")


def normalise(ratings: Array) -> Array:
    return ratings / np.sqrt((ratings**2).sum(axis=-2, keepdims=True))


def partial_scores(ratings: Array, weights: Array) -> Array:
    """The sum, minus the largest shortfall, and the product: in each, higher is riskier."""
    table = normalise(ratings)
    # Weights as exponents keep the product from shrinking below the tie tolerance on many rows.
    product = np.exp(weighted_sum(np.log(table), weights))
    return np.array([weighted_sum(table, weights), -weighted_max(column_max(table) - table, weights), product])


def multimoora(ratings: Array, weights: Array) -> Array:
    return fuse(rank(partial_scores(ratings, weights)))


def fusion_step(panel: Panel, ranks: Array, fusion: str) -> Step:
    rank_sum = ranks.sum(axis=0)
    if fusion == "dominance":
        note = "Ordered by wins minus losses against all others, then by the lower rank sum."
        wins = net_wins(ranks)
    else:
        note = "Ordered by the lower rank sum, then by wins minus losses among those with that sum."
        wins = net_wins(ranks, rivals=rank_sum)
    columns = named(PARTS, ranks.T) | {"Wins minus losses": wins, "Rank sum": rank_sum}
    note += " The score counts the failure modes that it equals or beats, itself included."
    return Step("fusion", "The three rankings merged", note, panel.failure_modes, columns)


def run(study: Study, options: Options) -> Outcome:
    panel = study.panel
    chosen, judged = judged_or_own(study, options, equal_weights(panel))
    weights = final_weights(panel, options, chosen)

    def vary(change: Variation) -> Array:
        return multimoora(change.means(panel), change.weights(weights.values))

    def explain() -> Working:
        scores, rows = partial_scores(panel.means(), weights.values), panel.failure_modes
        table = named(panel.factors, normalise(panel.means()))
        note = "The weighted sum, the largest weighted shortfall (smaller is riskier) and the weighted product."
        return crisp_working(
            panel,
            *weights.steps,
            Step("normalised", "Normalised ratings", "Each column divided by its Euclidean norm.", rows, table),
            Step("partial-scores", "Three scores", note, rows, named(PARTS, np.abs(scores.T))),
            fusion_step(panel, rank(scores), "dominance"),
        )

    return Outcome(vary(Variation()), weights, vary, explain, idle_options=idle_options(options, judged))


METHOD = Method(
    "multimoora",
    "MULTIMOORA",
    "Ranks the mean ratings by sum, worst case and product, and lets the three vote.",
    run,
    (JUDGED_FIRST, POOLING, WEIGHTS),
    baseline=True,
)
