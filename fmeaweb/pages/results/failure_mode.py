"""Why one failure mode stands where it does."""

from typing import Any

from engine.results import Json
from engine.scales import SCALES, Scale
from fmeaweb.analysis.detail import failure_mode_detail
from fmeaweb.document.wording import CONFIDENCE_TERMS
from fmeaweb.pages.results.before_after import compared_rows
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.projects.actions import actions_by_urgency
from fmeaweb.text import answer, rating_in_words


def _answer_in_words(value: Any) -> str:
    return "Can't judge" if value is None else answer(value)


def _card(board: Dashboard, factor: Json, comments: list[Json], scale: Scale) -> Json:
    names, sure = board.stored.general["experts"], {term.term: term.label for term in CONFIDENCE_TERMS}
    return factor | {
        "name": board.stored.factors[factor["factor"]],
        "shown": factor["rating"] and rating_in_words(factor["rating"], scale),
        "mean_shown": rating_in_words(factor["project_mean"], scale),
        "weight": (board.result["weights"] or {}).get(factor["factor"]),
        "bars": list((factor["spread"] or {}).items())[::-1],
        "said": [
            (names[a["expert"]], _answer_in_words(a["value"]), sure.get(a["confidence"], "")) for a in factor["answers"]
        ],
        "comments": [
            note | {"expert": names[note["expert"]]} for note in comments if note["factor"] == factor["factor"]
        ],
    }


@result_page("project", "failure_mode")
def failure_mode(board: Dashboard) -> Json:
    stored, key = board.stored, board.request.GET.get("key", "")
    detail = failure_mode_detail(stored, key, board.method.key)
    cards = [_card(board, factor, detail["comments"], SCALES[stored.general["scale"]]) for factor in detail["factors"]]
    rank = detail["ranks"][board.method.key]
    lifting = [card for card in cards if rank and card["rating"] > card["project_mean"] + 1e-9]
    return {
        "title": detail["name"],
        "detail": detail,
        "rank": rank,
        "row": next((row for row in board.result["ranking"] if row["failure_mode"] == key), None),
        "interval": next((row for row in board.result.get("stability", ()) if row["failure_mode"] == key), None),
        "severe": key in stored.general["severe"],
        "cards": cards,
        "factors": stored.factors,
        "actions": actions_by_urgency(board.request.project).filter(failure_mode__key=key),
        "compared": compared_rows(board, [stored.compared[key]] if key in stored.compared else []),
        "drivers": sorted(lifting, key=lambda card: (-(card["rank_without"] or 0), card["place"])),
        "by_method": [(method, detail["ranks"][method.key]) for method in board.methods],
    }
