"""Which actions to pay for. A row's risk is the product of its ratings, and each action may lower some of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.numeric import Array

SAME = 1e-11  # of the whole cost or risk: a smaller difference is rounding
MOST_OUTCOMES = 20_000  # of one row's actions
MOST_STATES = 30_000_000
MOST_POINTS = 3000


class Candidate(NamedTuple):
    cost: float
    expected: tuple[float, ...]  # for each factor; infinite where it expects nothing


class Front(NamedTuple):
    """The sets of a row's actions that no other beats, from the cheapest to the safest."""

    costs: Array
    risks: Array
    sets: list[tuple[int, ...]]  # places among the row's candidates


def _unbeaten(costs: Array, risks: Array, slack: float) -> Array:
    order = np.lexsort((risks, costs))
    best_so_far = np.minimum.accumulate(np.concatenate([[np.inf], risks[order][:-1]]))
    return order[risks[order] < best_so_far - slack]


def row_front(ratings: Sequence[float], candidates: Sequence[Candidate]) -> Front:
    """Sets with the same outcome are one, so this grows with the outcomes and not with the subsets."""
    cheapest: dict[tuple[float, ...], tuple[float, tuple[int, ...]]] = {tuple(ratings): (0.0, ())}
    for place, candidate in enumerate(candidates):
        for outcome, (cost, chosen) in list(cheapest.items()):
            lowered = tuple(map(min, outcome, candidate.expected))
            if lowered not in cheapest or cost + candidate.cost < cheapest[lowered][0]:
                cheapest[lowered] = cost + candidate.cost, (*chosen, place)
        if len(cheapest) > MOST_OUTCOMES:
            raise InputError("", f"One row's actions have more than {MOST_OUTCOMES:,} outcomes. Drop some of them.")
    costs = np.array([cost for cost, _ in cheapest.values()])
    risks = np.prod(np.array(list(cheapest), float), axis=1)
    sets = [chosen for _, chosen in cheapest.values()]
    kept = _unbeaten(costs, risks, SAME * risks[0])
    return Front(costs[kept], risks[kept], [sets[place] for place in kept])


class _Step(NamedTuple):
    gain: float  # risk removed for each unit of money
    row: int
    cost: float
    drop: float


def _hull_steps(fronts: Sequence[Front]) -> list[_Step]:
    """Along each row's lower convex hull, the best value first."""

    def steps(row: int, front: Front) -> Iterator[_Step]:
        here = 0
        while here < len(front.costs) - 1:
            costs, drops = front.costs[here + 1 :] - front.costs[here], front.risks[here] - front.risks[here + 1 :]
            best = int(np.argmax(drops / costs))
            here += best + 1
            yield _Step(drops[best] / costs[best], row, costs[best], drops[best])

    return sorted((step for row, front in enumerate(fronts) for step in steps(row, front)), key=lambda step: -step.gain)


def best_plan(fronts: Sequence[Front], budget: float) -> list[int]:
    """For each row, the place on its front in the plan of least risk; of equal ones, the cheapest.

    The fronts are merged. To keep that small, money is priced at the gain of the first step that a greedy plan cannot
    pay: any plan then pays a penalty for each choice that is not its row's best, and is dropped once its penalties
    show that it cannot beat the greedy one.
    """
    limit = budget * (1 + SAME)
    slack = SAME * sum(front.risks[0] for front in fronts)
    price, greedy_risk = _greedy(fronts, limit)
    priced = [front.risks + price * front.costs for front in fronts]
    allowed = greedy_risk - (sum(own.min() for own in priced) - price * limit) + 10 * slack + SAME * price * limit
    options = [np.flatnonzero(own - own.min() <= allowed) for own in priced]
    chosen = [int(own[0]) for own in options]
    left = limit - sum(front.costs[place] for front, place in zip(fronts, chosen, strict=True))
    costs, risks, penalties = np.zeros((3, 1))
    trail: list[tuple[int, Array, int]] = []
    states = 0
    for row in (row for row, own in enumerate(options) if len(own) > 1):
        front, own = fronts[row], options[row]
        costs = np.add.outer(front.costs[own] - front.costs[own[0]], costs).ravel()
        risks = np.add.outer(front.risks[own], risks).ravel()
        penalties = np.add.outer(priced[row][own] - priced[row].min(), penalties).ravel()
        alive = np.flatnonzero((costs <= left) & (penalties <= allowed))
        kept = alive[_unbeaten(costs[alive], risks[alive], slack)]
        if (states := states + len(kept)) > MOST_STATES:
            raise InputError("", "Too many plans are nearly equal to find the best. Round the actions' costs.")
        trail.append((row, kept.astype(np.int32), len(costs) // len(own)))
        costs, risks, penalties = costs[kept], risks[kept], penalties[kept]
    state = len(costs) - 1
    for row, kept, earlier_states in reversed(trail):
        option, state = divmod(int(kept[state]), earlier_states)
        chosen[row] = int(options[row][option])
    return chosen


def _greedy(fronts: Sequence[Front], limit: float) -> tuple[float, float]:
    """The price of money, and the risk of a plan that is within the limit."""
    price = spent = 0.0
    risk = sum(front.risks[0] for front in fronts)
    stopped = set()
    for step in _hull_steps(fronts):
        if step.row not in stopped and spent + step.cost <= limit:
            spent += step.cost
            risk -= step.drop
        else:
            price = price or step.gain
            stopped.add(step.row)
    return price, risk


class Curve(NamedTuple):
    """Each point is the best plan at its cost. If it is not `whole`, other best plans lie between the points."""

    costs: Array
    risks: Array
    whole: bool


def curve(fronts: Sequence[Front]) -> Curve:
    start = sum(front.risks[0] for front in fronts)
    costs, risks = np.zeros(1), np.array([start], float)
    for front in (front for front in fronts if len(front.costs) > 1):
        costs, risks = (
            np.add.outer(front.costs, costs).ravel(),
            np.add.outer(front.risks - front.risks[0], risks).ravel(),
        )
        kept = _unbeaten(costs, risks, SAME * start)
        costs, risks = costs[kept], risks[kept]
        if len(costs) > MOST_POINTS:
            steps = _hull_steps(fronts)
            spent, removed = (
                np.cumsum([0, *own]) for own in zip(*((step.cost, step.drop) for step in steps), strict=True)
            )
            return Curve(spent, start - removed, False)
    return Curve(costs, risks, True)
