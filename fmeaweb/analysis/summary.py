"""What the dashboard shows beside the rankings, taken from the same input."""

import numpy as np

from engine.insight.spread import positions
from engine.numeric import ratio, round_half_up
from engine.panel import Panel
from engine.results import Json
from engine.study import Study
from fmeaweb.document.which_count import Counted

TOP_SEVERITY_FROM = 0.85  # of the scale's length: 9 and 10 of ten, A of five grades


def summarise(counted: Counted, everything: Panel, study: Study) -> Json:
    """`ratings` runs along `ranked`, on the project's own scale from 1 to its number of terms."""
    document, panel = counted.document, study.panel
    voiced = {expert.key for expert in document.experts if expert.weight > 0}
    ratings = panel.pool(positions(panel)[None])[0] if panel.failure_modes else np.empty(0)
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
        "options": study.options,
        "severe": _top_severity(everything),
    }


def _top_severity(panel: Panel) -> list[str]:
    """Unranked failure modes too: a missing detection rating must not hide a hazard."""
    if "S" not in panel.factors:
        return []
    answers = panel.answers.take(panel.answers.factor == panel.factors.index("S"))
    say = ratio(panel.expert_weights, panel.expert_weights.max(initial=0))[answers.expert]
    given, rows = (panel.shares @ panel.scale.positions)[answers.code], len(panel.failure_modes)
    mean = ratio(np.bincount(answers.failure_mode, say * given, rows), np.bincount(answers.failure_mode, say, rows))
    top = round_half_up(mean) >= 1 + TOP_SEVERITY_FROM * (panel.scale.size - 1)
    return [panel.failure_modes[row] for row in np.flatnonzero(top)]
