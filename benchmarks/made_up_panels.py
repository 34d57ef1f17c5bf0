"""Made-up panels whose truth is known: how often the likely ranks hold it, and what chosen questions find."""

from dataclasses import dataclass

import numpy as np

import engine
from engine.insight.asking import choose_pairs
from engine.panel import USUAL_NOISE
from engine.scales import SCALES

METHODS = ("itara-topsis", "ivif-multimoora", "z-vikor", "fuzzy-ahp-topsis", "rpn")
LARGE_PANEL = 400


@dataclass(frozen=True)
class Kind:
    """`noise` and `lean` are standard deviations on 1-10, and shrink with the length of another scale."""

    experts: int
    raters: int  # of each failure mode
    noise: float = 1.1
    scale: str = "1-10"
    lean: float = 0.5
    rows: int = 30
    setting: float = USUAL_NOISE  # the project's `noise`

    def __str__(self) -> str:
        told = "" if self.setting == USUAL_NOISE else f" (set to {self.setting})"
        return f"{self.raters} of {self.experts} experts, noise {self.noise}{told}, {self.scale}"


def true_values(kind: Kind, chance: np.random.Generator) -> np.ndarray:
    return chance.uniform(2, 9, (kind.rows, 3))


def answers(kind: Kind, values: np.ndarray, experts: int, chance: np.random.Generator) -> np.ndarray:
    """Experts × failure modes × factors, as whole positions on the scale."""
    size = SCALES[kind.scale].size
    given = (
        values + chance.normal(0, kind.lean, (experts, 1, 3)) + chance.normal(0, kind.noise, (experts, *values.shape))
    )
    return np.clip(np.rint(1 + (given - 1) * (size - 1) / 9), 1, size).astype(int)


def panel_of(kind: Kind, given: np.ndarray, asked: np.ndarray | None = None) -> engine.panel.Panel:
    table = np.array(SCALES[kind.scale].terms, dtype=object)[given - 1]
    if asked is not None:
        table[~asked] = None
    return engine.make_panel(table, scale=kind.scale, noise=kind.setting)


def _by_row(method: dict, part: str, field: str, rows: int) -> np.ndarray:
    found = {row["failure_mode"]: row[field] for row in method.get(part, ())}
    return np.array([found.get(f"M{row + 1}", np.nan) for row in range(rows)])


def coverage(kind: Kind, panels: int) -> dict[str, tuple[float, float]]:
    """By method: the share of ranges that hold the rank that a large panel gives, and their mean width."""
    found: dict[str, list[np.ndarray]] = {method: [] for method in METHODS}
    for seed in range(panels):
        chance = np.random.default_rng([seed, kind.experts, kind.raters])
        values = true_values(kind, chance)
        large = engine.analyse(panel_of(kind, answers(kind, values, LARGE_PANEL, chance)), METHODS)["methods"]
        asked = chance.random((kind.experts, kind.rows)).argsort(axis=0) < kind.raters
        panel = panel_of(kind, answers(kind, values, kind.experts, chance), asked)
        for method, result in engine.analyse(panel, METHODS, stability=True, seed=seed)["methods"].items():
            truth = _by_row(large[method], "ranking", "rank", kind.rows)
            best, worst = (_by_row(result, "stability", end, kind.rows) for end in ("best", "worst"))
            found[method].append(np.array([(best <= truth) & (truth <= worst), worst - best + 1]).mean(axis=1))
    return {method: tuple(np.mean(each, axis=0)) for method, each in found.items()}


def found_by_waves(panels: int, waves: int = 3, size: int = 100, top_k: int = 10) -> dict[str, float]:
    """How many of the true first k are found on average: by chosen waves, by as many spread evenly, and by all."""
    kind = Kind(experts=8, raters=8, rows=100)
    method = METHODS[0]

    def ranked(panel: engine.panel.Panel, stability: bool = False) -> dict:
        return engine.analyse(panel, [method], stability=stability, top_k=top_k)["methods"][method]

    def first(panel: engine.panel.Panel) -> set[str]:
        return {row["failure_mode"] for row in ranked(panel)["ranking"][:top_k]}

    found: dict[str, list[int]] = {"chosen": [], "even": [], "all": []}
    for seed in range(panels):
        chance = np.random.default_rng(seed)
        values = true_values(kind, chance)
        truth = first(panel_of(kind, answers(kind, values, LARGE_PANEL, chance)))
        given = answers(kind, values, kind.experts, chance)
        asked = np.zeros((kind.experts, kind.rows), dtype=bool)
        for _ in range(waves):
            result = ranked(panel_of(kind, given, asked), stability=True)
            in_top = _by_row(result, "stability", "in_top", kind.rows)
            ranks = np.nan_to_num(_by_row(result, "ranking", "rank", kind.rows))
            asked |= choose_pairs(in_top, ranks, asked, np.ones_like(asked), size)
        even = chance.random(asked.shape).argsort(axis=0) < waves * size // kind.rows
        for name, pairs in (("chosen", asked), ("even", even), ("all", None)):
            found[name].append(len(truth & first(panel_of(kind, given, pairs))))
    return {name: float(np.mean(counts)) for name, counts in found.items()}
