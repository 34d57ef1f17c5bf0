"""The geometry of charts. Templates draw them as SVG with no script or style sheet, so they print and download."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from fmeaweb.text import printable

Chart = dict[str, Any]

# Okabe and Ito's colours, less the yellow. Each also has its own dashes, and every line its own label.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7d8896")
_DASHES = ("", "8 3", "2 3", "10 3 2 3", "5 5", "14 4", "1 5", "4 2 1 2")
_SHADES = ("#f3f6f9", "#d5e4f3", "#a9c9e8", "#74a7d6", "#2f6fae", "#14508c")
MOST_LINES = len(_COLOURS)
_LETTER = 7  # the width of an average letter


def _short(text: str, most: int) -> str:
    text = printable(text)
    return text if len(text) <= most else text[: most - 1] + "…"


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
    label_length = 22 if width < 700 else 34
    left = 44 if width < 700 else 70
    right = width - 34 - _LETTER * label_length
    top = 38 if marks else 14
    bottom = top + 21 * (rows - 1)
    xs = [round(left + (right - left) * place / max(1, len(ticks) - 1), 1) for place in range(len(ticks))]
    drawn: list[dict[str, Any]] = []
    for place, line in enumerate(lines):
        points = [(x, top + 21 * (min(rank, rows) - 1)) for x, rank in zip(xs, line.ranks, strict=True)]
        drawn.append(
            {
                "label": _short(line.label, label_length),
                "points": points,
                "colour": _COLOURS[place],
                "dashes": _DASHES[place],
            }
        )
    # Labels of lines that end together are pushed apart, down and then back up from the edge.
    by_end = sorted(drawn, key=lambda line: line["points"][-1][1])
    y = top - 16
    for place, entry in enumerate(by_end):
        y = entry["label_y"] = min(max(y + 16, entry["points"][-1][1]), bottom - 16 * (len(by_end) - place - 1))
    return {
        "kind": "ranks",
        "title": printable(title),
        "caption": caption,
        "width": width,
        "height": bottom + 46,
        "left": left,
        "right": right,
        "bottom": bottom,
        "lines": drawn[::-1],
        "dotted": len(ticks) <= 11,
        "ranks": [(top + 21 * row, f"{row + 1}{'+' * (row + 1 == rows < worst)}") for row in range(rows)],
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
    rows = [_short(row, 34) for row in rows]
    columns = [_short(column, 14) for column in columns]
    step = max(38 if axes else 46, 10 + _LETTER * max(map(len, columns)))
    left = 12 + _LETTER * max(map(len, rows)) + 22 * bool(axes)
    top = 0 if axes else 24
    height = 28
    bottom = top + height * len(rows)
    drawn = [
        {
            "x": left + step * x,
            "y": top + height * y,
            "fill": cell.fill or _SHADES[shade],
            "dark": shade > 3,
            "cell": cell,
            "hint": printable(cell.hint),
        }
        for y, line in enumerate(cells)
        for x, cell in enumerate(line)
        for shade in [max(0, min(len(_SHADES) - 1, round(cell.heat * (len(_SHADES) - 1))))]
    ]
    return {
        "kind": "heat",
        "title": printable(title),
        "caption": caption,
        "width": left + step * len(columns),
        "height": bottom + (44 if axes else 2),
        "left": left,
        "cell_width": step - 2,
        "half": step // 2 - 1,
        "cells": drawn,
        "rows": [(top + height * place + 17, label) for place, label in enumerate(rows)],
        "columns": [(left + step * place + step // 2, label) for place, label in enumerate(columns)],
        "columns_y": bottom + 15 if axes else 15,
        "axes": axes
        and {"x": left + step * len(columns) // 2, "y": bottom // 2, "labels": [_short(a, 40) for a in axes]},
    }


def pareto_chart(title: str, caption: str, bars: Sequence[tuple[str, float, float, bool]], most: int = 15) -> Chart:
    """Each bar is a label, its share, the running total, and whether it leads."""
    labels = [_short(label, 40) for label, *_ in bars[:most]]
    left = 16 + _LETTER * max(map(len, labels))
    length = 380
    drawn = [
        {
            "label": label,
            "y": 36 + 24 * row,
            "width": round(length * share, 1),
            "x": round(left + length * total, 1),
            "leading": leads,
        }
        for row, (label, (_, share, total, leads)) in enumerate(zip(labels, bars, strict=False))
    ]
    return {
        "kind": "pareto",
        "title": title,
        "caption": f"{caption} The bars are shares, and the line is their running total.",
        "width": left + length + 24,
        "height": 28 + 24 * len(drawn),
        "left": left,
        "bottom": 26 + 24 * len(drawn),
        "bars": drawn,
        "ticks": [(left + length * fifth // 5, f"{20 * fifth}%") for fifth in range(6)],
    }
