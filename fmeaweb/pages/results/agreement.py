"""Where the experts disagree."""

from engine.registry import METHODS
from engine.results import Json
from engine.scales import SCALES
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import page_of
from fmeaweb.text import rating_in_words

MOST_DISPUTED = 10


def _disputed(board: Dashboard, found: Json) -> Json:
    stored, cells, keys = board.stored, found["cells"], found["failure_modes"]
    scale, names = SCALES[stored.general["scale"]], list(stored.factors.values())
    disputed = sorted(
        (-cells["deviation"][row][column], row, column)
        for row, flags in enumerate(cells["disputed"])
        for column, flag in enumerate(flags)
        if flag
    )
    shown = [
        {
            "mode": stored.mode(keys[row]),
            "factor": names[column],
            "deviation": -deviation,
            "range": [rating_in_words(cells[end][row][column], scale) for end in ("lowest", "highest") if end in cells],
        }
        for deviation, row, column in disputed[:MOST_DISPUTED]
    ]
    rows = sorted({row for _, row, _ in disputed})
    return {"disputed": shown, "disputed_cells": len(disputed), "disputed_keys": [keys[row] for row in rows]}


@result_page("agreement", "agreement")
def agreement(board: Dashboard) -> Json:
    stored, found = board.stored, board.stored.agreement()
    if not found or stored.general["answered"] < 2:
        return {"waiting": not found}
    row_of = {key: row for row, key in enumerate(found["failure_modes"])}
    page = page_of(
        board.request, [row["failure_mode"] for row in board.result["ranking"] if row["failure_mode"] in row_of], 25
    )
    experts = [
        expert
        | {"name": stored.general["experts"][expert["expert"]]}
        | {end: [stored.mode(key) for key in expert[end][:5]] for end in ("enters", "leaves")}
        for expert in found["experts"]
    ]
    return _disputed(board, found) | {
        "page": page,
        "chart": figures.disagreement(stored, found["cells"], [(key, row_of[key]) for key in page]),
        "rounds": [
            (round["round"], [round["concordance"][key] for key in stored.factors])
            for round in stored.required("rounds")
        ],
        "factors": stored.factors.values(),
        "experts": experts,
        "influence_method": METHODS[found["method"]],
    }
