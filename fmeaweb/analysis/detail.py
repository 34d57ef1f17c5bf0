"""All that a stored analysis knows about one failure mode."""

import numpy as np
from django.http import Http404
from msgspec import Struct

from fmeaweb.analysis.part_types import RANKS_WITHOUT_A_FACTOR, ROUND_RANKS, ModeAnswers, answers_part
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document import schema as doc
from fmeaweb.document.discretion import FEWEST_TO_STAY_ANONYMOUS, discreet_origin
from fmeaweb.document.origins import Origin
from fmeaweb.document.pooling import AnswerRange, answer_range


class ExpertAnswer(Struct):
    expert: str
    value: doc.Value | None
    confidence: str | None


class ExpertComment(Struct):
    expert: str
    factor: str
    round: int
    comment: str


class FactorDetail(Struct):
    factor: str
    rating: float | None
    project_mean: float
    place: int | None  # among the failure modes, on this factor alone
    rank_without: int | None  # if this factor had no weight
    count: int
    spread: dict[str, float] | None  # how many answers lie on each term
    range: AnswerRange | None
    answers: list[ExpertAnswer]
    origin: Origin | None  # null with no rating, and in an analysis by the first engine
    amount: float | None = None  # of a measured factor, whose `rating` is its place on the scale


class RankInRound(Struct):
    round: int
    rank: int


class FailureModeDetail(Struct):
    key: str
    name: str
    item: str
    cause: str
    effect: str
    controls: str
    ranks: dict[str, int | None]
    rounds: list[RankInRound]
    factors: list[FactorDetail]
    comments: list[ExpertComment]


def failure_mode_detail(stored: StoredResult, key: str, method: str) -> FailureModeDetail:
    keys = list(stored.summary.failure_modes)
    if key not in keys:
        raise Http404
    given = (stored.part(answers_part(keys.index(key))) or {}).get(key, ModeAnswers())
    comments = given.comments if stored.sees_experts else []
    return FailureModeDetail(
        **stored.mode(key)._asdict(),
        effect=given.effect,
        controls=given.controls,
        ranks={other: stored.rank(other, key) for other in stored.ranks},
        rounds=[
            RankInRound(then.round, then.ranks[method][then.failure_modes.index(key)])
            for then in stored.part(ROUND_RANKS) or ()
            if key in then.failure_modes and method in then.ranks
        ],
        factors=[_factor(stored, key, method, factor, given) for factor in stored.factors],
        comments=[ExpertComment(note.expert, note.factor, note.round, note.comment) for note in comments],
    )


def _factor(stored: StoredResult, key: str, method: str, factor: str, given: ModeAnswers) -> FactorDetail:
    column = list(stored.factors).index(factor)
    row = stored.row_of.get(key)
    ratings = [values[column] for values in stored.summary.ratings]
    without = stored.part(RANKS_WITHOUT_A_FACTOR.of(method))
    answers = [ExpertAnswer(a.expert, a.value, a.confidence) for a in given.answers if a.factor == factor]
    shares = [stored.scale.shares(answer.value) for answer in answers if answer.value is not None]
    spread = None
    if shares and (stored.sees_experts or len(shares) >= FEWEST_TO_STAY_ANONYMOUS):
        spread = dict(zip(stored.scale.terms, np.sum(shares, axis=0).round(6).tolist(), strict=True))
    origin = given.origins.get(factor)
    if origin and not stored.sees_experts:
        origin = discreet_origin(origin, stored.scale)
    return FactorDetail(
        factor=factor,
        rating=None if row is None else ratings[row],
        project_mean=float(np.mean(ratings)),
        place=None if row is None else 1 + sum(rating > ratings[row] for rating in ratings),
        rank_without=without[column][row] if without and row is not None else None,
        count=len(shares),
        spread=spread,
        range=answer_range((answer.value for answer in answers), stored.scale) if spread else None,
        answers=answers if stored.sees_experts else [],
        origin=origin,
        amount=amounts.values.get(key) if (amounts := stored.summary.amounts.get(factor)) else None,
    )
