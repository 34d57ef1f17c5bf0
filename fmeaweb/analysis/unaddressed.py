"""High risks that nobody has planned anything for."""

import math

from fmeaweb.analysis.stored import StoredResult
from fmeaweb.projects.models import Project


def without_action(project: Project, stored: StoredResult, method: str) -> list[str]:
    """The failure modes in the top group, or of top severity, that no action is planned or done for. Riskiest first."""
    acted_on = set(project.actions.exclude(status="dropped").values_list("failure_mode__key", flat=True))
    severe = set(stored.summary.severe)

    def place(key: str) -> float:
        return stored.rank(method, key) or math.inf

    keys = project.failure_modes.values_list("key", flat=True)
    urgent = (key for key in keys if key in severe or place(key) <= (stored.analysis.top_k or 1))
    return sorted((key for key in urgent if key not in acted_on), key=place)
