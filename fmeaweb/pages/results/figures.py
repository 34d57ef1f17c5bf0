"""The charts of a stored analysis."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from engine.numeric import round_half_up
from engine.registry import METHODS
from engine.results import listed
from engine.study import Method
from fmeaweb.analysis.correlations import correlation_table
from fmeaweb.analysis.part_types import CellSpread, Sweep
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.sheet.view import ZONE_WORDS
from fmeaweb.pages.charts import MOST_LINES, Cell, Chart, Line, heat_chart, rank_chart
from fmeaweb.pages.tags import figure

_ZONE_LOOKS = {"acceptable": ("", "#cdebd9"), "reduce": (" !", "#fbe3a2"), "unacceptable": (" !!", "#f3b1a5")}


def _label(stored: StoredResult, key: str) -> str:
    name = stored.mode(key).name
    return name if name == key else f"{key} {name}"


def risk_matrix(stored: StoredResult, zones: Sequence[Sequence[str]]) -> Chart | None:
    keys = list(stored.factors)
    scale = stored.scale
    if not {"S", "O"} <= set(keys):
        return None
    found = defaultdict(list)
    rounded = round_half_up(np.array(stored.summary.ratings)[:, [keys.index("S"), keys.index("O")]])
    for key, (severity, occurrence) in zip(stored.summary.ranked, rounded.tolist(), strict=True):
        found[severity, occurrence].append(key)
    zones = zones if len(zones) == scale.size else []  # an old analysis may have another scale
    places = range(1, scale.size + 1)

    def cell(severity: int, occurrence: int) -> Cell:
        modes = found[severity, occurrence]
        zone = zones[severity - 1][occurrence - 1] if zones else ""
        mark, fill = _ZONE_LOOKS.get(zone, ("", ""))
        hint = ": ".join(filter(None, [ZONE_WORDS.get(zone), listed(modes)]))
        return Cell(f"{len(modes)}{mark}" if modes else "", 0, hint, fill)

    key = " Yellow (!) is to be reduced, and red (!!) unacceptable." if zones else ""
    return heat_chart(
        "Severity by occurrence",
        f"The number of failure modes at each rounded rating. The top right is worst.{key}",
        scale.terms[::-1],
        scale.terms,
        [[cell(severity, occurrence) for occurrence in places] for severity in reversed(places)],
        (stored.factors["O"], stored.factors["S"]),
    )


def across_methods(stored: StoredResult, methods: Sequence[Method]) -> Chart:
    lead = stored.ranks[methods[0].key]
    rows = sorted(range(len(lead)), key=lead.__getitem__)[:MOST_LINES]
    lines = [
        Line(_label(stored, stored.summary.ranked[row]), [stored.ranks[m.key][row] for m in methods]) for row in rows
    ]
    caption = f"The first {len(rows)} by {methods[0].title}. Level lines mean that the methods agree."
    return rank_chart(
        "Ranks across the methods", caption, lines, [m.title for m in methods], width=1040 if len(methods) < 8 else 1240
    )


def correlations(stored: StoredResult, methods: Sequence[Method]) -> Chart:
    table = correlation_table(stored, [method.key for method in methods])
    return heat_chart(
        "Correlation of the rankings",
        "Spearman's correlation: 1 is the same order, and 0 no relation.",
        [f"{method.title}  {number}" for number, method in enumerate(methods, 1)],
        [str(number) for number in range(1, len(methods) + 1)],
        [
            [Cell("–", 0) if r is None else Cell(f"{r:.2f}", max(0, r) ** 3) for r in row.values()]
            for row in table.values()
        ],
    )


def sweep_chart(stored: StoredResult, method: str, sweep: Sweep) -> Chart:
    if sweep.kind == "weight":
        title = f"Weight of {stored.factors[sweep.key]}"
    else:
        title = next(f"{option.label} ({option.key})" for option in METHODS[method].options if option.key == sweep.key)
    values = sweep.values
    change = sweep.change
    leader = f"“{stored.mode(sweep.leader).name}”"
    marks = [(sweep.current / values[-1], f"now {figure(sweep.current, 3)}")]
    caption = f"{leader} stays first over the whole range."
    if sweep.leaders > 1:
        leader = f"the {sweep.leaders} that tie for first"
        caption = f"One of {leader} stays first over the whole range."
    if change:
        marks.append((change.at / values[-1], f"new leader {change.at:.3f}"))
        side = "above" if change.at > sweep.current else "below"
        caption = f"“{stored.mode(change.leader).name}” overtakes {leader} just {side} {change.at:.3f}."
    # The present leaders, and up to three that lead somewhere. At the very ends, many merely tie.
    followed = list(sweep.ranks)
    rising = [key for key in followed if 1 in sweep.ranks[key][1:-1] or (change and key == change.leader)]
    keys = list(dict.fromkeys([*followed[: MOST_LINES - 3], *rising, *followed]))[:MOST_LINES]
    lines = [Line(_label(stored, key), sweep.ranks[key]) for key in sweep.ranks if key in keys]
    ticks = [f"{value:.2g}" if place % (len(values) // 5) == 0 else "" for place, value in enumerate(values)]
    return rank_chart(title, caption, lines, ticks, marks)


def disagreement(stored: StoredResult, cells: CellSpread, rows: Sequence[tuple[str, int]], fewest: int) -> Chart:
    """`rows` are keys, each with its place in `cells`."""
    length = stored.scale.size - 1

    def cell(row: int, column: int) -> Cell:
        if cells.answers[row][column] < fewest:
            return Cell("–", 0)
        deviation = cells.deviation[row][column]
        return Cell(f"{deviation:.1f}{' !' if cells.disputed[row][column] else ''}", deviation / (0.3 * length))

    return heat_chart(
        "Disagreement",
        "The standard deviation of the answers, in steps of the scale. ! marks a disputed cell, and – too few answers.",
        [_label(stored, key) for key, _ in rows],
        list(stored.factors.values() if len(stored.factors) <= 4 else stored.factors),
        [[cell(row, column) for column in range(len(stored.factors))] for _, row in rows],
    )
