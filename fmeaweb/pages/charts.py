"""The geometry of charts. Templates draw them as SVG with no script or style sheet, so they print and download."""

import math
import textwrap
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from engine.plan import Curve
from fmeaweb.document.written_amounts import shown_amount
from fmeaweb.pages.lettering import LINE, widest, width_of, wrapped
from fmeaweb.text import printable

Chart = dict[str, Any]

# Okabe and Ito's colours, less the yellow. Each also has its own dashes, and every line its own label.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7d8896")
_DASHES = ("", "8 3", "2 3", "10 3 2 3", "5 5", "14 4", "1 5", "4 2 1 2")
_SHADES = ("#f3f6f9", "#d5e4f3", "#a9c9e8", "#74a7d6", "#2f6fae", "#14508c")
MOST_LINES = len(_COLOURS)


class Line(NamedTuple):
    label: str
    ranks: Sequence[int]


def rank_chart(
    title: str,
    caption: str,
    lines: Sequence[Line],
    ticks: Sequence[str],
    marks: Sequence[tuple[float, str]] = (),
    width: int = 540,
) -> Chart:
    """Ranks over evenly spaced `ticks`, rank 1 on top. `marks` are upright lines at a share of the width."""
    lines = lines[:MOST_LINES]
    worst = max(max(line.ranks) for line in lines)
    rows = max(min(worst, 13), len(lines), 2)
    labels = [wrapped(line.label, 190 if width < 700 else 300) for line in lines]
    left = 44 if width < 700 else 70
    right = width - 34 - max(widest(labels), 90)
    top = 38 if marks else 14
    needed = sum(LINE * len(label) + 3 for label in labels) - LINE
    step = max(21, min(42, math.ceil(needed / (rows - 1))))
    bottom = top + step * (rows - 1)
    xs = [round(left + (right - left) * place / max(1, len(ticks) - 1), 1) for place in range(len(ticks))]
    drawn: list[dict[str, Any]] = [
        {
            "label": label,
            "points": [(x, top + step * (min(rank, rows) - 1)) for x, rank in zip(xs, line.ranks, strict=True)],
            "colour": colour,
            "dashes": dashes,
        }
        for line, label, colour, dashes in zip(lines, labels, _COLOURS, _DASHES, strict=False)
    ]
    # Labels of lines that end together are pushed apart, down and then back up from the edge.
    free = top
    edge = max(bottom, top + needed)
    for entry in sorted(drawn, key=lambda line: line["points"][-1][1]):
        entry["label_y"] = max(free, min(entry["points"][-1][1], edge - needed))
        free = entry["label_y"] + (taken := LINE * len(entry["label"]) + 3)
        needed -= taken
    return {
        "kind": "ranks",
        "title": printable(title),
        "caption": caption,
        "width": width,
        "height": max(bottom + 46, free),
        "left": left,
        "right": right,
        "bottom": bottom,
        "lines": drawn[::-1],
        "dotted": len(ticks) <= 11,
        "ranks": [(top + step * row, f"{row + 1}{'+' * (row + 1 == rows < worst)}") for row in range(rows)],
        "ticks": [
            (x, textwrap.wrap(tick, 10, break_long_words=False)) for x, tick in zip(xs, ticks, strict=True) if tick
        ],
        "marks": [(round(left + (right - left) * at, 1), 12 + 13 * n, label) for n, (at, label) in enumerate(marks)],
    }


class Cell(NamedTuple):
    text: str
    heat: float  # from 0 to 1
    hint: str = ""
    fill: str = ""  # in place of the heat's shade


def heat_chart(
    title: str,
    caption: str,
    rows: Sequence[str],
    columns: Sequence[str],
    cells: Sequence[Sequence[Cell]],
    axes: tuple[str, str] | None = None,
) -> Chart:
    """Every cell carries its value as text, so its shade is never the only cue."""
    row_labels = [wrapped(row, 270) for row in rows]
    column_labels = [wrapped(column, 110) for column in columns]
    step = max(
        38 if axes else 46, 10 + widest(column_labels), 4 + widest([[cell.text for cell in line] for line in cells])
    )
    heading = 9 + LINE * max(map(len, column_labels))
    edges = list(accumulate((13 + LINE * len(label) for label in row_labels), initial=0 if axes else heading))
    across, up = (
        (wrapped(axes[0], step * len(columns) - 20), wrapped(axes[1], max(edges[-1] - 20, 60))) if axes else ([], [])
    )
    left = 12 + widest(row_labels) + LINE * len(up) + 7 * bool(axes)
    drawn = [
        {
            "x": left + step * x,
            "y": edges[y],
            "height": edges[y + 1] - edges[y] - 2,
            "middle": (edges[y] + edges[y + 1]) // 2 + 3,
            "fill": cell.fill or _SHADES[shade],
            "dark": shade > 3,
            "cell": cell,
            "hint": printable(cell.hint),
        }
        for y, line in enumerate(cells)
        for x, cell in enumerate(line)
        for shade in [max(0, min(len(_SHADES) - 1, round(cell.heat * (len(_SHADES) - 1))))]
    ]
    below = edges[-1] + heading + 12
    return {
        "kind": "heat",
        "title": printable(title),
        "caption": caption,
        "width": left + step * len(columns),
        "height": below + LINE * len(across) - 8 if axes else edges[-1] + 2,
        "left": left,
        "cell_width": step - 2,
        "half": step // 2 - 1,
        "cells": drawn,
        "rows": [(y + 17, label) for y, label in zip(edges, row_labels, strict=False)],
        "columns": [(left + step * place + step // 2, label) for place, label in enumerate(column_labels)],
        "columns_y": edges[-1] + 15 if axes else 15,
        "axes": axes
        and {"x": left + step * len(columns) // 2, "below": below, "y": edges[-1] // 2, "across": across, "up": up},
    }


def pareto_chart(title: str, caption: str, bars: Sequence[tuple[str, float, float, bool]], most: int = 15) -> Chart:
    """Each bar is a label, its share, the running total, and whether it leads."""
    labels = [wrapped(label, 280) for label, *_ in bars[:most]]
    left = 16 + round(1.15 * widest(labels))  # those that lead are bold
    length = 380
    edges = list(accumulate((9 + LINE * len(label) for label in labels), initial=36))
    drawn = [
        {
            "label": label,
            "y": y,
            "width": round(length * share, 1),
            "x": round(left + length * total, 1),
            "leading": leads,
        }
        for y, label, (_, share, total, leads) in zip(edges, labels, bars, strict=False)
    ]
    return {
        "kind": "pareto",
        "title": title,
        "caption": f"{caption} The bars are shares, and the line is their running total.",
        "width": left + length + 24,
        "height": edges[-1] - 8,
        "left": left,
        "bottom": edges[-1] - 10,
        "bars": drawn,
        "ticks": [(left + length * fifth // 5, f"{20 * fifth}%") for fifth in range(6)],
    }


def _round_ticks(low: float, high: float, most: int) -> list[float]:
    """Round numbers that span from `low` to `high`."""
    rough = (high - low or 1) / most
    step = next(step for digit in (1, 2, 5, 10) if (step := digit * 10 ** math.floor(math.log10(rough))) >= rough)
    first = math.floor(low / step)
    return [place * step for place in range(first, max(math.ceil(high / step), first + 1) + 1)]


def budget_chart(caption: str, curve: Curve, here: tuple[float, float] | None, currency: str) -> Chart:
    """Risk against money. It falls in steps, as half an action buys nothing."""
    xs = _round_ticks(0, curve.costs[-1], 4)
    ys = _round_ticks(curve.risks[-1], curve.risks[0], 5)
    left = 30 + widest([[shown_amount(y) for y in ys]])
    right, top, bottom = 500, 12, 222

    def at(cost: float, risk: float) -> tuple[float, float]:
        return round(left + (right - left) * cost / xs[-1], 1), round(
            top + (bottom - top) * (ys[-1] - risk) / (ys[-1] - ys[0]), 1
        )

    first, *points = dict.fromkeys(map(at, curve.costs, curve.risks))
    moves = "".join(f"H{x}V{y}" if curve.whole else f"L{x} {y}" for x, y in points)
    across = wrapped(f"Budget ({currency})" if currency else "Budget", right - left)
    return {
        "kind": "budget",
        "title": "Risk against money",
        "caption": caption,
        "width": right + max(12, 4 + width_of(shown_amount(xs[-1])) // 2),
        "height": bottom + 30 + LINE * len(across),
        "left": left,
        "right": right,
        "bottom": bottom,
        "middle": (left + right) // 2,
        "across": across,
        "path": f"M{first[0]} {first[1]}{moves}H{right}",
        "here": here and at(min(here[0], xs[-1]), here[1]),
        "xs": [(at(x, 0)[0], shown_amount(x)) for x in xs],
        "ys": [(at(0, y)[1], shown_amount(y)) for y in ys],
    }
