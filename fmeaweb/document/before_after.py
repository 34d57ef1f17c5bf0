"""The answers before and after the actions, and their comparison."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from msgspec import UNSET
from msgspec.structs import replace

from engine.insight.spread import positions
from engine.methods.action_priority import LABELS
from engine.ranking import prepare
from engine.ranks import rank
from engine.registry import METHODS
from fmeaweb.document.panel import build_panel
from fmeaweb.document.results import BeforeAndAfter, RiskState
from fmeaweb.document.which_count import Counted, count_answers, standing_reratings, with_reratings

_AFTER = "\0after"  # no real key holds a NUL


class Stages(NamedTuple):
    before: Counted
    after: Counted
    sources: dict[str, str]  # for each failure mode that was rated again: experts, analyst or target


def stages_of(given: Counted) -> Stages:
    """`before` is what stood when a failure mode was first rated again."""
    document = given.document
    later = {round.number for round in document.rounds if round.after_action}
    voters = document.voters()
    first: dict[str, int] = {}
    for rating in given.eligible(r for r in document.ratings if r.round in later) if later else ():
        if rating.value not in (None, UNSET) and rating.expert in voters:
            first[rating.failure_mode] = min(rating.round, first.get(rating.failure_mode, rating.round))
    rated_earlier = (
        {r.failure_mode for r in given.eligible(document.ratings) if r.round < first.get(r.failure_mode, 0)}
        if first
        else ()
    )
    first = {key: round for key, round in first.items() if key in rated_earlier}
    before = given
    if first:
        early = [
            rating for rating in document.ratings if rating.round < first.get(rating.failure_mode, rating.round + 1)
        ]
        before = count_answers(replace(document, ratings=early), given.round, given.include_drafts)
    reratings = [] if given.round else standing_reratings(given)
    sources = dict.fromkeys(first, "experts") | {
        r.failure_mode: "analyst" if r.confirmed else "target" for r in reratings
    }
    return Stages(before, with_reratings(given, reratings), sources)


def before_and_after(given: Counted, options: Mapping[str, Any]) -> list[BeforeAndAfter]:
    """Most methods score a row against the others, so both states of a failure mode go into one calculation.

    Each rank is then the place among the failure modes in the same state.
    """
    before, after, sources = stages_of(given)
    if not sources:
        return []

    def twins(parts: list, field: str = "failure_mode") -> list:
        return [replace(part, **{field: key + _AFTER}) for part in parts if (key := getattr(part, field)) in sources]

    document = replace(
        given.document, failure_modes=given.document.failure_modes + twins(given.document.failure_modes, "key")
    )
    joint = Counted(
        document, before.ratings + twins(after.ratings), given.importance, given.comparisons + twins(given.comparisons)
    )
    study = prepare(build_panel(joint), options)
    row_of = {key: row for row, key in enumerate(study.panel.failure_modes)}
    keys = [key for key in row_of if not key.endswith(_AFTER)]
    if not any(key + _AFTER in row_of for key in keys):
        return []
    scores = {key: outcome.score for key, outcome in study.outcomes(list(METHODS)).items()}
    ratings = study.panel.pool(positions(study.panel)[None])[0].round(9).tolist()
    rows = {"before": [row_of[key] for key in keys], "after": [row_of.get(key + _AFTER, row_of[key]) for key in keys]}
    # What is only planned must not move the rank of what is done.
    rows["planned"] = rows["after"]
    rows["after"] = [
        row_of[key] if sources.get(key) == "target" else row for key, row in zip(keys, rows["planned"], strict=True)
    ]
    ranks = {
        stage: {method: rank(score[np.array(own)]).tolist() for method, score in scores.items()}
        for stage, own in rows.items()
    }

    later = {round.number for round in document.rounds if round.after_action}
    voters = document.voters()
    voices: dict[str, dict[str, bool]] = defaultdict(dict)
    for rating in given.ratings:
        if rating.failure_mode in sources and rating.value is not None and rating.expert in voters:
            own = voices[rating.failure_mode]
            own[rating.expert] = own.get(rating.expert, False) or rating.round in later

    def state(stage: str, place: int) -> RiskState:
        row = rows[stage][place]
        return RiskState(
            ratings=dict(zip(study.panel.factors, ratings[row], strict=True)),
            rpn=round(float(scores["rpn"][row]), 9),
            action_priority=LABELS[int(scores["action-priority"][row]) - 1] if "action-priority" in scores else None,
            ranks={method: found[place] for method, found in ranks[stage].items()},
            scores={method: float(score[row]) for method, score in scores.items()},
        )

    return [
        BeforeAndAfter(
            failure_mode=key,
            source=sources[key],
            experts=len(voices[key]),
            rated_again=sum(voices[key].values()),
            before=state("before", place),
            after=state("planned" if sources[key] == "target" else "after", place),
        )
        for place, key in enumerate(keys)
        if key + _AFTER in row_of
    ]
