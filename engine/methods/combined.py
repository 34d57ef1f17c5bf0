"""The mean rank under the four papers' methods."""

import numpy as np

from engine.hazards import inversion_notices
from engine.numeric import Array
from engine.options import Options
from engine.ranks import rank
from engine.results import Notice, Outcome, Step, Variation, Working, listed
from engine.study import Method, Study

PARTS = ("itara-topsis", "ivif-multimoora", "z-vikor", "fuzzy-ahp-topsis")


def minus_mean_rank(ranks: list[Array]) -> Array:
    return -np.mean(ranks, axis=0)


def run(study: Study, options: Options) -> Outcome:
    parts = study.outcomes(PARTS)
    ranks = {study.methods[key].title: rank(part.score) for key, part in parts.items()}
    score = minus_mean_rank(list(ranks.values()))

    def vary(change: Variation) -> Array:
        return minus_mean_rank([change.ranks(part) for part in parts.values()])

    def explain() -> Working:
        notices = inversion_notices(study.panel, score)
        if skipped := [study.methods[key].title for key in PARTS if key not in parts]:
            notices.append(Notice("method-left-out", f"{listed(skipped)} could not run and is left out of the mean."))
        message = "Methods made for another scale than the project's read the ratings after a conversion."
        notices.append(Notice("scale-converted", message))
        step = Step(
            "ranks", "Rank under each method", "The score is minus their mean.", study.panel.failure_modes, ranks
        )
        return Working([step], notices)

    return Outcome(score, None, vary, explain, max(part.cost for part in parts.values()))


METHOD = Method("combined", "Combined", "The mean rank under the four main methods.", run)
