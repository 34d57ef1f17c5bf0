"""How alike the methods' rankings are."""

from collections.abc import Sequence

import numpy as np

from engine.insight.agreement import spearman
from fmeaweb.analysis.stored import StoredResult


def correlation_table(stored: StoredResult, keys: Sequence[str]) -> dict[str, dict[str, float | None]]:
    ranks = {key: np.array(stored.ranks[key]) for key in keys}
    return {first: {second: spearman(ranks[first], ranks[second]) for second in keys} for first in keys}
