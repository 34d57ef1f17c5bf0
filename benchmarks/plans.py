"""The best set among a thousand actions."""

import random
from collections.abc import Callable, Iterator

from benchmarks.figures import Figure, seconds
from benchmarks.sites import made_up
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.planning import Planner

ACTIONS = 1000


def _measured(rows: int, kind: str, cost_of: Callable[[random.Random, doc.Action, Planner], float]) -> Figure:
    chance = random.Random(rows)
    document = convert(made_up(rows, 3), doc.Document)
    without = Planner(document, {})
    actions = {}
    for number in range(ACTIONS):
        expected: dict[str, doc.Value] = {
            key: chance.randint(1, 5) for key in chance.sample("SOD", chance.randint(1, 2))
        }
        actions[number] = action = doc.Action(f"M{number % rows}", "Mend", expected=expected)
        action.cost = cost_of(chance, action, without)

    def plan(share: float) -> None:
        planner = Planner(document, actions)
        planner.plan(share * planner.most_cost)
        assert len(planner.curve.costs) > 100

    slowest = max(seconds(lambda share=share: plan(share), 3) for share in (0.05, 0.3, 0.5, 0.9))  # type: ignore[misc]
    return Figure(f"Plan and curve, 1,000 actions on {rows:,} rows, {kind}", slowest, "s", most=1)


def _by_the_gain(chance: random.Random, action: doc.Action, planner: Planner) -> float:
    """Such costs make many plans nearly equal, which is the hard case."""
    return 100 + round(planner.risks[action.failure_mode] * chance.uniform(9, 11))


def budget() -> Iterator[Figure]:
    for rows in (1000, 100):
        yield _measured(rows, "any costs", lambda chance, *_: round(chance.lognormvariate(8, 1.2), 2))
    yield _measured(1000, "costs by risk", _by_the_gain)
