"""The parts of an analysis without single experts, and without the spread of fewer than three answers."""

from collections.abc import Container

from msgspec.structs import replace

from engine.raters import PRIOR_ANSWERS
from fmeaweb.analysis.part_types import Agreement, CellSpread, Concordance, RoundRanks
from fmeaweb.document.discretion import FEWEST_TO_STAY_ANONYMOUS as FEWEST
from fmeaweb.document.results import Noise, RankedMethod, Step

# They pool more than the mean of each cell, and their working shows it.
FUZZY_METHODS = ("ivif-multimoora", "z-vikor", "fuzzy-ahp-topsis")


def rows_without_a_pair(found: Agreement | None) -> set[str]:
    """Those with no cell of exactly two answers. Until that is known, none."""
    rows = zip(found.failure_modes, found.cells.answers, strict=True) if found else ()
    return {key for key, counts in rows if not any(1 < count < FEWEST for count in counts)}


def discreet_agreement(found: Agreement) -> Agreement:
    cells = found.cells

    def from_enough(table: list[list], otherwise: object) -> list[list]:
        return [
            [own if count >= FEWEST else otherwise for own, count in zip(row, counts, strict=True)]
            for row, counts in zip(table, cells.answers, strict=True)
        ]

    shown = CellSpread(cells.answers, from_enough(cells.deviation, 0.0), from_enough(cells.disputed, False))
    return replace(found, cells=shown, experts=[])


def discreet_round(then: RoundRanks) -> RoundRanks:
    shown = {
        key: own if own.experts >= FEWEST else Concordance(None, own.experts) for key, own in then.concordance.items()
    }
    return replace(then, concordance=shown)


def discreet_noise(noise: dict[str, Noise]) -> dict[str, Noise]:
    """Measured on a few pairs of answers, it would tell how far apart they lie."""
    return {key: own for key, own in noise.items() if not 0 < own.freedom < PRIOR_ANSWERS}


def discreet_ranking(result: RankedMethod, open_rows: Container[str]) -> RankedMethod:
    rows = [
        replace(row, grades={}, dispersion=None) if row.grades and row.failure_mode not in open_rows else row
        for row in result.ranking
    ]
    return replace(result, ranking=rows)


def discreet_steps(steps: list[Step], method: str, open_rows: Container[str], answered: int) -> list[Step]:
    def without_pairs(step: Step) -> Step:
        if method not in FUZZY_METHODS or step.about != "failure_modes":
            return step
        kept = [place for place, key in enumerate(step.rows) if key in open_rows]
        if len(kept) == len(step.rows):
            return step
        note = f"{step.note} Viewers do not get the rows that rest on two answers."
        return replace(step, rows=[step.rows[p] for p in kept], values=[step.values[p] for p in kept], note=note)

    is_a_pair = 1 < answered < FEWEST
    shown = (step for step in steps if step.about != "experts" and not (is_a_pair and step.key == "importance"))
    return [without_pairs(step) for step in shown]
