"""A result in a few plain sentences."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.raters import PRIOR_ANSWERS
from engine.registry import METHODS
from engine.results import listed
from fmeaweb.analysis.part_types import Summary
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.results import RankedFailureMode, RankedMethod
from fmeaweb.text import counted, percent

CLEAR_FROM = 0.9  # a failure mode is clearly ahead of the next if it stays so in this share of the draws
PLACES_WATCHED = 5
FEW_RATERS = 2


class Narrative(NamedTuple):
    lead: str
    sureness: list[str]
    basis: list[str]  # what it rests on


def narrative(stored: StoredResult, result: RankedMethod, method: str) -> Narrative:
    sureness = [*_doubt(stored, result), *_few_raters(stored, result)]
    basis = [*_assumed(stored, result), _other_methods(stored, method), *_coverage(stored)]
    return Narrative(_lead(stored, result.ranking), sureness, [sentence for sentence in basis if sentence])


def sentences(stored: StoredResult, method: str) -> list[str]:
    """All in one list, with what a page shows apart as calling for a decision."""
    result = stored.ranked_method(method)
    unranked = stored.summary.unranked
    verb = "is" if len(unranked) == 1 else "are"
    said = [
        _lead(stored, result.ranking),
        *_doubt(stored, result),
        *_few_raters(stored, result),
        *_assumed(stored, result),
        *(notice.message for notice in result.notices if notice.code in ("leans-unknown", "lean-decides")),
        _other_methods(stored, method),
        f"{_names(stored, unranked)} {verb} not ranked, because some factor has no answer." if unranked else "",
        *_coverage(stored),
    ]
    return [sentence for sentence in said if sentence]


def _names(stored: StoredResult, keys: Sequence[str], most: int = 3) -> str:
    def name(key: str) -> str:
        text = stored.mode(key).name
        shared = sum(other.name == text for other in stored.summary.failure_modes.values()) > 1
        shown = f"“{text if len(text) <= 80 else text[:79] + '…'}”"
        return f"{shown} ({key})" if shared else shown

    return listed([name(key) for key in keys[:most]], len(keys), most)


def _lead(stored: StoredResult, ranking: list[RankedFailureMode]) -> str:
    first = [row.failure_mode for row in ranking if row.rank == 1]
    if len(ranking) == 1:
        return f"{_names(stored, first)} is the only failure mode that is ranked."
    if len(first) == len(ranking):
        return f"All {len(ranking):,} failure modes tie, so the ranking cannot say what to fix first."
    if len(first) > 1:
        return f"{_names(stored, first)} tie for first place."
    return f"{_names(stored, first)} ranks first of {len(ranking):,} failure modes."


def _doubt(stored: StoredResult, result: RankedMethod) -> list[str]:
    intervals = result.stability
    ranking = result.ranking
    if not intervals or ranking[-1].rank == 1:
        return []
    said = []
    if result.top_k < len(ranking) and ranking[1].rank > 1:
        where = "first" if result.top_k == 1 else f"in the first {result.top_k}"
        leans = any(notice.code == "lean-decides" for notice in result.notices)
        subject = "One expert's lean decides the top. Allowing for that, it" if leans else "It"
        said.append(
            f"{subject} stays {where} in {percent(intervals[0].in_top)} of trials that vary the panel and the weights."
        )
    watched = min(max(result.top_k, PLACES_WATCHED - 1), 10, len(intervals) - 1)
    spans = _too_close(result, watched)
    if spans:
        words = (f"{first} {'and' if last == first + 1 else 'to'} {last}" for first, last in spans)
        said.append(f"Places {', and places '.join(words)} are too close to call.")
    elif len({row.rank for row in ranking[: watched + 1]}) > watched:
        said.append(f"The order of the first {watched + 1} holds in at least nine trials of ten.")
    return said


def _too_close(result: RankedMethod, watched: int) -> list[tuple[int, int]]:
    """Runs of places, as the table numbers them, whose order is not clear. A tie is one place."""
    spans: list[tuple[int, int]] = []
    for row, below, interval in zip(result.ranking[:watched], result.ranking[1:], result.stability, strict=False):
        if row.rank != below.rank and round(interval.ahead_of_next or 0, 2) < CLEAR_FROM:
            first = spans.pop()[0] if spans and spans[-1][1] == row.rank else row.rank
            spans.append((first, below.rank))
    return spans


def _few_raters(stored: StoredResult, result: RankedMethod) -> list[str]:
    leaders = [row for row in result.ranking if row.rank <= (stored.analysis.top_k or 1)]
    thin = [row for row in leaders if row.raters and row.raters <= FEW_RATERS]
    said = []
    if thin:
        people = "one person" if all(row.raters == 1 for row in thin) else "one or two people"
        if len(thin) == 1:
            people = "one person" if thin[0].raters == 1 else "two people"
            said.append(f"{_names(stored, [thin[0].failure_mode])} rests on {people}.")
        else:
            which = f"All {len(thin)}" if len(thin) == len(leaders) else f"{len(thin)} of the {len(leaders)}"
            said.append(f"{which} leaders rest on {people} each.")
    return said


def _assumed(stored: StoredResult, result: RankedMethod) -> list[str]:
    said = []
    freedom = [noise.freedom for noise in stored.summary.noise.values()]
    if result.stability and freedom and min(freedom) < PRIOR_ANSWERS:
        how = "assumed, not measured" if not max(freedom) else "partly assumed, as there are few answers to compare"
        said.append(f"How far answers scatter is {how}.")
    return said + [notice.message for notice in stored.summary.notices if notice.code == "leans-evened-out"]


def _other_methods(stored: StoredResult, method: str) -> str:
    others = [key for key in stored.ranks if not METHODS[key].baseline and key not in (method, "combined")]
    leaders = [row for row, rank in enumerate(stored.ranks[method]) if rank == 1]
    if len(leaders) == len(stored.ranks[method]):
        return ""
    differing = [key for key in others if all(stored.ranks[key][row] > 1 for row in leaders)]
    if not differing:
        return "The other main methods agree on first place."
    keys = dict.fromkeys(stored.summary.ranked[stored.ranks[key].index(1)] for key in differing)
    how_many = "All" if len(differing) == len(others) else f"{len(differing)} of the"
    verb = "puts" if len(differing) == 1 else "put"
    return f"{how_many} {len(others)} other main methods {verb} another first: {_names(stored, list(keys))}."


def _coverage(stored: StoredResult) -> list[str]:
    summary = stored.summary
    said = _who_answered(summary)
    if rerated := summary.rerated:
        again = f"{counted(len(rerated), 'failure mode')} {'has' if len(rerated) == 1 else 'have'} been rated again"
        fell = sum(rerated.values())
        outcome = "fell" if fell == len(rerated) else f"fell for {fell:,} of them" if fell else "did not fall"
        said.insert(0, f"{again} after actions, and the RPN {outcome}.")
    return said


def _who_answered(summary: Summary) -> list[str]:
    last = summary.last_round
    invited = counted(last.asked if last and last.asked else summary.invited, "expert")
    said = []
    if summary.invited and not last:
        said.append(f"{summary.answered} of {invited} answered.")
    elif summary.invited and last:
        said.append(f"{last.answered} of {invited} answered in round {last.number}.")
        if last.carried:
            said.append(f"The earlier answers of {last.carried}{' more' if last.answered else ''} still count.")
    if summary.by_the_team:
        verb = "is" if summary.by_the_team == 1 else "are"
        said.append(f"{counted(summary.by_the_team, 'rating')} {verb} the team's own.")
    return said
