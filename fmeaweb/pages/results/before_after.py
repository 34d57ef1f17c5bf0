"""Whether the risk fell."""

from collections.abc import Sequence

from engine.results import Json
from engine.scales import SCALES
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import page_of
from fmeaweb.pages.tags import figure
from fmeaweb.text import rating_in_words

SOURCES = {"experts": "By the experts", "analyst": "By an analyst", "target": "Target, not in the ranking"}


def _source(row: Json) -> str:
    if row["source"] == "experts" and row["rated_again"] < row["experts"]:
        return f"By {row['rated_again']} of {row['experts']} experts. The others' earlier answers still count"
    return SOURCES[row["source"]]


def riskiest_before(board: Dashboard) -> list[Json]:
    return sorted(board.stored.compared.values(), key=lambda row: row["before"]["ranks"][board.method.key])


def compared_rows(board: Dashboard, rows: Sequence[Json]) -> list[Json]:
    scale = SCALES[board.stored.general["scale"]]

    def shown(row: Json) -> Json:
        both = row["before"], row["after"]
        old, new = (state["rpn"] for state in both)
        cells = [
            *(
                (key, *(rating_in_words(state["ratings"][key], scale) for state in both), "")
                for key in board.stored.factors
            ),
            ("RPN", figure(round(old, 1)), figure(round(new, 1)), f"{new / old - 1:+.0%}".replace("-", "−")),
            ("Action priority", *(state["action_priority"] or "–" for state in both), ""),
            ("Rank", *(f"{state['ranks'][board.method.key]:,}" for state in both), ""),
        ]
        return {
            "mode": board.stored.mode(row["failure_mode"]),
            "source": _source(row),
            "cells": cells,
            "fell": new < old,
        }

    return [shown(row) for row in rows]


@result_page("before-after", "before_after")
def before_after(board: Dashboard) -> Json:
    page = page_of(board.request, riskiest_before(board))
    return {"page": page, "compared": compared_rows(board, list(page)), "factors": board.stored.factors}
