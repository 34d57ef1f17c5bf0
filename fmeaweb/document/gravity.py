"""The risks that no ranking may hide."""

import numpy as np

from engine.numeric import round_half_up
from engine.panel import Panel
from fmeaweb.document.sheet.checks import lowest_top_severity


def of_top_severity(panel: Panel) -> list[str]:
    if "S" not in panel.factors:
        return []
    severity = panel.pool_any(panel.scale.positions[:, None])[0, :, panel.factors.index("S")]
    top = round_half_up(np.nan_to_num(severity)) >= lowest_top_severity(panel.scale)
    return [panel.failure_modes[row] for row in np.flatnonzero(top)]
