"""Works out what the dashboard shows beside the rankings."""

import msgspec
import numpy as np

from engine.insight.spread import positions
from engine.numeric import round_half_up
from engine.panel import Panel
from engine.ranking import general_result
from engine.ranks import rank
from engine.registry import METHODS
from engine.study import Study
from fmeaweb.analysis.part_types import FactorLabels, ModeLabels, Summary
from fmeaweb.document.results import BeforeAndAfter, Notice
from fmeaweb.document.which_count import Counted

TOP_SEVERITY_FROM = 0.85  # of the scale's length: 9 and 10 of ten, A of five grades


def summarise(counted: Counted, everything: Panel, study: Study, compared: list[BeforeAndAfter]) -> Summary:
    """`everything` has the unranked failure modes too: a missing detection rating must not hide a hazard."""
    document = counted.document
    voters = document.voters()
    general = general_result(study)
    ranked = study.panel
    ratings = ranked.pool(positions(ranked)[None])[0].round(9).tolist() if ranked.failure_modes else []
    return Summary(
        name=document.name,
        scale=document.scale,
        factors=FactorLabels(list(ranked.factors), [factor.name or factor.key for factor in document.factors]),
        failure_modes={mode.key: ModeLabels(mode.name, mode.item, mode.cause) for mode in document.failure_modes},
        experts={expert.key: expert.name or expert.key for expert in document.experts},
        invited=len(voters),
        answered=len(voters & {rating.expert for rating in counted.ratings if rating.value is not None}),
        ranked=list(ranked.failure_modes),
        unranked=general["unranked"],
        notices=msgspec.convert(general["notices"], list[Notice]),
        ratings=ratings,
        ranks=ranks_by_method(study),
        options=dict(study.options),
        severe=_top_severity(everything),
        rerated={row.failure_mode: row.after.rpn < row.before.rpn for row in compared if row.source != "target"},
    )


def ranks_by_method(study: Study) -> dict[str, list[int]]:
    return {key: rank(outcome.score).tolist() for key, outcome in study.outcomes(list(METHODS)).items()}


def _top_severity(panel: Panel) -> list[str]:
    if "S" not in panel.factors:
        return []
    severity = panel.pool_any(panel.scale.positions[:, None])[0, :, panel.factors.index("S")]
    top = round_half_up(np.nan_to_num(severity)) >= 1 + TOP_SEVERITY_FROM * (panel.scale.size - 1)
    return [panel.failure_modes[row] for row in np.flatnonzero(top)]
