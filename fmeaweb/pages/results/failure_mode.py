"""Why one failure mode stands where it does."""

from statistics import fmean
from typing import NamedTuple

from msgspec.structs import replace

from fmeaweb.analysis.detail import ExpertComment, FactorDetail, failure_mode_detail
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.origins import origin_in_words
from fmeaweb.document.pooling import range_in_words
from fmeaweb.document.wording import CONFIDENCE_TERMS
from fmeaweb.document.written_amounts import shown_amount
from fmeaweb.pages.results.before_after import compared_rows
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import Context
from fmeaweb.projects.actions import actions_by_urgency
from fmeaweb.text import answer, rating_in_words

_SURE = {term.term: term.label for term in CONFIDENCE_TERMS}


class FactorCard(NamedTuple):
    name: str
    factor: FactorDetail
    shown: str
    mean_shown: str
    origin: str
    range: str
    bars: list[tuple[str, float]]
    said: list[tuple[str, str, str]]  # who, what, and how sure
    comments: list[ExpertComment]


def _project_mean(stored: StoredResult, factor: FactorDetail) -> str:
    if amounts := stored.summary.amounts.get(factor.factor):
        return shown_amount(fmean(amounts.values[key] for key in stored.summary.ranked), amounts.unit, 3)
    return rating_in_words(factor.project_mean, stored.scale)


def _card(stored: StoredResult, key: str, factor: FactorDetail, comments: list[ExpertComment]) -> FactorCard:
    names = stored.summary.experts
    return FactorCard(
        name=stored.factors[factor.factor],
        factor=factor,
        shown=stored.shown_rating(key, factor.factor),
        mean_shown=_project_mean(stored, factor),
        origin=origin_in_words(factor.origin) if factor.origin else "",
        range=range_in_words(factor.range, stored.scale) if factor.range and factor.count > 1 else "",
        bars=list((factor.spread or {}).items())[::-1],
        said=[
            (names[a.expert], "Can't judge" if a.value is None else answer(a.value), _SURE.get(a.confidence or "", ""))
            for a in factor.answers
        ],
        comments=[replace(note, expert=names[note.expert]) for note in comments if note.factor == factor.factor],
    )


@result_page("failure_mode", "Results")
def failure_mode(board: Dashboard) -> Context:
    stored = board.stored
    key = board.request.GET.get("key", "")
    detail = failure_mode_detail(stored, key, board.method.key)
    cards = [_card(stored, key, factor, detail.comments) for factor in detail.factors]
    lifting = [card for card in cards if (card.factor.rating or 0) > card.factor.project_mean + 1e-9]
    return {
        "title": detail.name,
        "detail": detail,
        "rank": detail.ranks[board.method.key],
        "row": next((row for row in board.result.ranking if row.failure_mode == key), None),
        "interval": next((row for row in board.result.stability if row.failure_mode == key), None),
        "severe": key in stored.summary.severe,
        "cards": cards,
        "factors": stored.factors,
        "actions": actions_by_urgency(board.request.project).filter(failure_mode__key=key),
        "compared": compared_rows(board, [stored.compared[key]] if key in stored.compared else []),
        "drivers": sorted(lifting, key=lambda card: (-(card.factor.rank_without or 0), card.factor.place)),
        "by_method": [(method, detail.ranks[method.key]) for method in board.methods],
    }
