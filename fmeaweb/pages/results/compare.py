"""Two analyses side by side."""

from engine.results import Json
from fmeaweb.analysis.stored import Stored
from fmeaweb.pages.results.frame import Dashboard, chosen_analysis, result_page
from fmeaweb.pages.shortcuts import page_of
from fmeaweb.projects.history import differences


def _facts(stored: Stored, method: str) -> Json:
    analysis, general = stored.analysis, stored.general
    options = stored.method(method).get("options", {}) if stored.part(f"method:{method}") else {}
    return {
        "Round": analysis.round,
        "Experts who answered": general["answered"],
        "Failure modes ranked": len(general["ranked"]),
        "Drafts included": "yes" if analysis.include_drafts else "no",
        "Scale": general["scale"],
        "Engine version": analysis.engine_version,
    } | {f"Option {name}": value for name, value in options.items()}


@result_page("analyses", "compare")
def compare(board: Dashboard) -> Json:
    request, stored, method = board.request, board.stored, board.method.key
    other = Stored(chosen_analysis(request, "with") or stored.analysis, stored.sees_experts)
    keys = [row["failure_mode"] for row in board.result["ranking"]]
    page = page_of(request, keys + [key for key in other.general["ranked"] if key not in stored.row_of])
    rows = [
        {
            "mode": (stored if key in stored.row_of else other).mode(key),
            "old": other.rank(method, key),
            "new": stored.rank(method, key),
        }
        for key in page
    ]
    recent = request.project.analyses.exclude(ranked_at=None)[:50]
    return {
        "title": "Compare",
        "other": other.analysis,
        "choices": list({run.pk: run for run in (*recent, stored.analysis, other.analysis)}.values()),
        "differences": differences(_facts(other, method), _facts(stored, method)),
        "page": page,
        "rows": rows,
    }
