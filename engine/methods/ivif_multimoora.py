"""Lv, Li, Wang, Xia and Ji (2019), doi:10.3390/info10100313."""

from typing import NamedTuple

import numpy as np

from engine.fuzzy import ivif
from engine.hazards import conversion_notices
from engine.methods.multimoora import fusion_step
from engine.numeric import Array, unit, weighted_max, weighted_sum
from engine.options import POOLING, SUBJECTIVE_SHARE, WEIGHTS, Option, Options
from engine.panel import Panel
from engine.ranks import fuse, rank, rank_then
from engine.results import Notice, Outcome, Step, Variation, Weights, Working, named, named_parts
from engine.scales import NINE_TERM
from engine.study import Method, Study
from engine.weights.spread import deviation
from engine.weights.subjective import final_weights, given_weights, mixed, subjective_weights


class Partials(NamedTuple):
    ratio_system: Array
    reference_point: Array
    multiplicative: Array
    ranks: Array


def partial_rankings(pooled: Array, weights: Array, operator: str) -> Partials:
    def over_factors(values: Array) -> Array:
        return np.array([weighted_sum(component, weights) for component in values])

    ratio_system = ivif.mean(pooled, operator, over_factors)
    reference_point = weighted_max(ivif.distance_to_ideal(pooled), weights)
    multiplicative = ivif.mean(pooled, "geometric", over_factors)
    ranks = np.array([_lowest_first(ratio_system), rank(reference_point), _lowest_first(multiplicative)])
    return Partials(ratio_system, reference_point, multiplicative, ranks)


def _lowest_first(numbers: Array) -> Array:
    return rank_then(-ivif.score(numbers), -ivif.accuracy(numbers))


def _ratings(panel: Panel) -> Array:
    return panel.remember("ivif", lambda: ivif.swap(panel.numbers(NINE_TERM, ivif.NINE_TERM_NUMBERS)))


def _voice(panel: Panel, options: Options) -> Array | None:
    if options["expert_weights"] != "priority":
        return None
    return panel.remember("priority", lambda: ivif.priority_voice(_ratings(panel), panel.cell))


def _pool(panel: Panel, options: Options) -> Array:
    voice = _voice(panel, options)
    return ivif.mean(_ratings(panel), options["operator"], lambda values: panel.pool(values, voice))


def _silence_notices(panel: Panel, options: Options) -> list[Notice]:
    voice = _voice(panel, options)
    cells = 0 if voice is None else len(np.unique(panel.cell[voice == 0]))
    if not cells:
        return []
    where = "1 cell" if cells == 1 else f"{cells:,} cells"
    message = f"Under priority, an answer of medium silences every later expert, which happens in {where}."
    return [Notice("priority-silenced", message, {"count": cells})]


def run(study: Study, options: Options) -> Outcome:
    panel, operator = study.panel, options["operator"]
    pooling = options["expert_weights"], operator
    pooled = panel.remember(("ivif-pooled", pooling), lambda: _pool(panel, options))

    def weigh() -> Weights:
        spread = panel.remember(("deviation", pooling), lambda: deviation(pooled))
        judged = subjective_weights(study, options, "importance")
        own = mixed(judged, spread, "deviation", options["subjective_share"])
        return final_weights(panel, options, own, {"Judged": judged.values, "From ratings": unit(spread)})

    weights = given_weights(panel, options) or weigh()  # what-if weights skip the costly deviation
    found = partial_rankings(pooled, weights.values, operator)

    def vary(change: Variation) -> Array:
        numbers = change.shifts.pooled("ivif", lambda moved: _pool(moved, options)) if change.shifts else pooled
        return fuse(partial_rankings(numbers, change.weights(weights.values), operator).ranks, options["fusion"])

    def mean_step(key: str, title: str, mean: str, numbers: Array, ranks: Array) -> Step:
        columns = {"Score": ivif.score(numbers), "Accuracy": ivif.accuracy(numbers), "Rank": ranks}
        note = f"The weighted {mean} mean over the factors. The lowest score is riskiest."
        return Step(key, title, note, panel.failure_modes, named("abcd", numbers.T) | columns)

    def explain() -> Working:
        steps = [
            Step(
                "pooled",
                "Pooled ratings",
                "Support for being safe lies from a to b, and support for being risky from c to d.",
                panel.failure_modes,
                named_parts(panel.factors, pooled),
            ),
            *weigh().steps,
            mean_step("ratio-system", "Ratio system", operator, found.ratio_system, found.ranks[0]),
            Step(
                "reference-point",
                "Reference point",
                "The largest weighted distance from a perfectly safe rating. The largest is riskiest.",
                panel.failure_modes,
                {"Distance": found.reference_point, "Rank": found.ranks[1]},
            ),
            mean_step("multiplicative-form", "Multiplicative form", "geometric", found.multiplicative, found.ranks[2]),
            fusion_step(panel, found.ranks, options["fusion"]),
        ]
        return Working(steps, conversion_notices(panel, NINE_TERM) + _silence_notices(panel, options))

    return Outcome(fuse(found.ranks, options["fusion"]), weights, vary, explain)


METHOD = Method(
    "ivif-multimoora",
    "IVIF-MULTIMOORA",
    "Keeps the vagueness of worded ratings, ranks in three ways and lets them vote. Made for nine terms.",
    run,
    (
        Option(
            "expert_weights",
            "How experts count",
            "Choose priority only if your experts are listed in order of merit: later ones then get little say.",
            "equal",
            kind="choice",
            choices=("equal", "priority"),
        ),
        Option(
            "operator",
            "Kind of mean",
            "The algebraic mean leans towards the milder ratings; the arithmetic one is the plain average.",
            "algebraic",
            kind="choice",
            choices=("algebraic", "arithmetic"),
        ),
        Option(
            "fusion",
            "Merging the three rankings",
            "Dominance counts who beats whom in most rankings; rank-sum adds the three ranks.",
            "dominance",
            kind="choice",
            choices=("dominance", "rank-sum"),
        ),
        SUBJECTIVE_SHARE,
        POOLING,
        WEIGHTS,
    ),
)
