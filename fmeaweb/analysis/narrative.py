"""A result in a few plain sentences."""

from collections.abc import Sequence

from engine.insight.sensitivity import has_weights
from engine.registry import METHODS
from engine.results import listed
from fmeaweb.analysis.part_types import Summary
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.results import RankedFailureMode, RankedMethod
from fmeaweb.text import counted, percent

CLEAR_FROM = 0.9  # a failure mode is clearly ahead of the next if it stays so in this share of the draws
PLACES_WATCHED = 5


def sentences(stored: StoredResult, method: str) -> list[str]:
    result = stored.ranked_method(method)
    said = [
        _lead(stored, result.ranking),
        *_doubt(stored, method, result),
        _other_methods(stored, method),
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
        return f"All {len(ranking):,} failure modes tie, so this method cannot say what to fix first."
    if len(first) > 1:
        return f"{_names(stored, first)} tie for first place."
    return f"{_names(stored, first)} ranks first of {len(ranking):,} failure modes."


def _doubt(stored: StoredResult, method: str, result: RankedMethod) -> list[str]:
    intervals = result.stability
    ranking = result.ranking
    if not intervals or len(ranking) == 1 or ranking[-1].rank == 1:
        return []
    if stored.summary.answered <= 1 and not has_weights(METHODS[method]):
        return ["With one set of answers and no weights to vary, this method cannot show how sure that is."]
    said = []
    top_k = result.top_k
    first = intervals[0]
    if top_k < len(ranking) and ranking[1].rank > 1:
        where = "first" if top_k == 1 else f"in the first {top_k}"
        said.append(
            f"It stays {where} in {percent(first.in_top)} of trials that vary the experts' say and the weights."
        )
    watched = intervals[: min(max(top_k, PLACES_WATCHED - 1), 10, len(intervals) - 1)]
    groups: list[list[int]] = []
    for place, row in enumerate(watched, 1):
        if (row.ahead_of_next or 0) < CLEAR_FROM:
            if groups and groups[-1][-1] == place:
                groups[-1].append(place + 1)
            else:
                groups.append([place, place + 1])
    if groups:
        spans = [f"{group[0]} {'and' if len(group) == 2 else 'to'} {group[-1]}" for group in groups]
        said.append(f"Places {', and places '.join(spans)} are too close to call.")
    else:
        said.append(f"The order of the first {len(watched) + 1} holds in at least nine trials of ten.")
    return said


def _other_methods(stored: StoredResult, method: str) -> str:
    others = [key for key in stored.ranks if not METHODS[key].baseline and key not in (method, "combined")]
    leaders = [row for row, rank in enumerate(stored.ranks[method]) if rank == 1]
    if len(leaders) == len(stored.ranks[method]):
        return ""
    differing = [key for key in others if all(stored.ranks[key][row] > 1 for row in leaders)]
    if not differing:
        return "The other main methods agree on first place."
    keys = dict.fromkeys(stored.summary.ranked[stored.ranks[key].index(1)] for key in differing)
    who = listed([METHODS[key].title for key in differing])
    return f"{who} {'puts' if len(differing) == 1 else 'put'} another first: {_names(stored, list(keys))}."


def _coverage(stored: StoredResult) -> list[str]:
    summary = stored.summary
    said = _who_answered(summary)
    if rerated := summary.rerated:
        again = f"{counted(len(rerated), 'failure mode')} {'has' if len(rerated) == 1 else 'have'} been rated again"
        fell = sum(rerated.values())
        outcome = "fell" if fell == len(rerated) else f"fell for {fell:,} of them" if fell else "did not fall"
        said.insert(0, f"{again} after actions, and the RPN {outcome}.")
    if unranked := summary.unranked:
        verb = "is" if len(unranked) == 1 else "are"
        said.insert(0, f"{_names(stored, unranked)} {verb} not ranked, because some factor has no answer.")
    return said


def _who_answered(summary: Summary) -> list[str]:
    invited = counted(summary.invited, "expert")
    last = summary.last_round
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
