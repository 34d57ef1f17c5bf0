"""Two analyses side by side."""

from fmeaweb.analysis.stored import StoredResult
from fmeaweb.pages.results.frame import Dashboard, chosen_analysis, result_page
from fmeaweb.pages.shortcuts import Context, page_of
from fmeaweb.projects.history import differences


def _facts(stored: StoredResult, method: str) -> dict[str, object]:
    analysis = stored.analysis
    options = stored.ranked_method(method).options if method in stored.ranks else {}
    return {
        "Round": analysis.round,
        "Experts who answered": stored.summary.answered,
        "Failure modes ranked": len(stored.summary.ranked),
        "Drafts included": "yes" if analysis.include_drafts else "no",
        "Scale": stored.summary.scale,
        "Engine version": analysis.engine_version,
        **{f"Option {name}": value for name, value in options.items()},
    }


@result_page("compare", "Compare two analyses", "analyses")
def compare(board: Dashboard) -> Context:
    request = board.request
    stored = board.stored
    method = board.method.key
    other = StoredResult(chosen_analysis(request, "with") or stored.analysis, stored.sees_experts)
    keys = [row.failure_mode for row in board.result.ranking]
    page = page_of(request, keys + [key for key in other.summary.ranked if key not in stored.row_of])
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
