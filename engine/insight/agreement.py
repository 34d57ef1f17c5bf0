"""How far experts agree with each other, and methods with each other."""

from dataclasses import replace

import numpy as np

from engine.insight.spread import positions
from engine.numeric import ZERO, Array
from engine.panel import Panel
from engine.ranking import prepare
from engine.ranks import average_ranks, rank
from engine.results import Json
from engine.study import Study


def spearman(first: Array, second: Array) -> float | None:
    """Of two lists of ranks. None if one of them is a single tie."""
    a, b = (average_ranks(np.asarray(ranks)) - (len(ranks) + 1) / 2 for ranks in (first, second))
    spread = np.sqrt((a @ a) * (b @ b))
    return float(a @ b / spread) if spread > ZERO else None


def kendalls_w(ratings: Array) -> float | None:
    """Of experts × failure modes, corrected for ties. None if there is nothing to agree on."""
    experts, rows = ratings.shape
    if experts < 2:
        return None
    centred = np.array([average_ranks(ranks) for ranks in rank(ratings)]) - (rows + 1) / 2
    # The sum of squares of tied ranks is already less by the usual correction term.
    most = experts * (centred**2).sum()
    return float((centred.sum(axis=0) ** 2).sum() / most) if most > ZERO else None


def concordance(panel: Panel) -> dict[str, Json]:
    """Kendall's W of each factor, over the experts who rated every failure mode that experts rated on it."""
    found = {}
    for place, factor in enumerate(panel.factors):
        own = (panel.answers.factor == place) & panel.by_people
        table = np.full((len(panel.experts), len(panel.failure_modes)), np.nan)
        table[panel.answers.expert[own], panel.answers.failure_mode[own]] = positions(panel)[own]
        table = table[:, ~np.isnan(table).all(axis=0)]
        complete = table[~np.isnan(table).any(axis=1) & (table.size > 0)]
        found[factor] = {"w": kendalls_w(complete), "experts": len(complete)}
    return found


def leans(panel: Panel) -> list[float | None]:
    """Each expert's mean signed distance from the others' mean, over the cells that they share."""
    given, counts = positions(panel), np.diff(panel.cell_starts)[panel.cell]
    shared = counts > 1
    others = (np.bincount(panel.cell, given)[panel.cell] - given)[shared] / (counts[shared] - 1)
    experts, size = panel.answers.expert[shared], len(panel.experts)
    totals, cells = np.bincount(experts, given[shared] - others, size), np.bincount(experts, minlength=size)
    return [float(total / count) if count else None for total, count in zip(totals, cells, strict=True)]


def first_k(study: Study, key: str, top_k: int) -> set[str]:
    if not study.panel.failure_modes:
        return set()
    return {study.panel.failure_modes[row] for row in np.flatnonzero(rank(study.outcome(key).score) <= top_k)}


def without_expert(panel: Panel, expert: int) -> Panel:
    weights = panel.expert_weights.copy()
    weights[expert] = 0
    return replace(panel, expert_weights=weights)


def influence(study: Study, key: str, top_k: int, rest: Panel) -> Json:
    """How the first k change when everything is worked out again on the `rest`, which lacks an expert."""
    before = first_k(study, key, top_k)
    after = first_k(prepare(rest, study.options), key, top_k)
    return {"enters": sorted(after - before), "leaves": sorted(before - after)}
