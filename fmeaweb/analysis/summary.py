"""What the dashboard shows beside the rankings, taken from the same input."""

from collections.abc import Mapping

import numpy as np

from engine.results import Json
from engine.study import Study
from fmeaweb.exchange.counting import Counted


def summarise(counted: Counted, study: Study, ranks: Mapping[str, Mapping[str, int]]) -> Json:
    """Every list under `ratings` and `ranks` runs along `ranked`."""
    document, panel = counted.document, study.panel
    voiced = {expert.key for expert in document.experts if expert.weight > 0}
    # On the project's own scale, from 1 to its number of terms.
    ratings = panel.pool(panel.numbers(panel.scale, panel.scale.positions[:, None]))[0] if ranks else np.empty(0)
    return {
        "name": document.name,
        "scale": document.scale,
        "factors": {"keys": panel.factors, "names": [factor.name or factor.key for factor in document.factors]},
        "failure_modes": {mode.key: [mode.name, mode.item, mode.cause] for mode in document.failure_modes},
        "experts": {expert.key: expert.name or expert.key for expert in document.experts},
        "invited": len(voiced),
        "answered": len(voiced & {rating.expert for rating in counted.ratings if rating.value is not None}),
        "ranked": panel.failure_modes,
        "ratings": ratings.round(9).tolist(),
        "ranks": {key: [by_mode[mode] for mode in panel.failure_modes] for key, by_mode in ranks.items()},
    }
