"""A project's actions as a problem for the budget: what each can do, and what stands in the way."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Literal

import numpy as np
from msgspec import Struct

from engine.methods.action_priority import LABELS
from engine.methods.rpn import multiplied_factors
from engine.plan import SAME, Candidate, Curve, best_plan, curve, row_front
from engine.ranking import prepare
from engine.results import Variation
from engine.scales import SCALES, conversion
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import on_the_scale
from fmeaweb.document.gravity import of_top_severity
from fmeaweb.document.panel import build_panel
from fmeaweb.document.which_count import Timeline
from fmeaweb.document.written_amounts import shown_money
from fmeaweb.errors import ConflictError

Lack = Literal["cost", "expected", "rating"]


class Incomplete(Struct):
    """An action that lacks a cost, an expectation for a factor of the RPN, or a rating of its row."""

    action: int
    lacks: list[Lack]


class RowInAPlan(Struct):
    failure_mode: str
    before: float
    after: float


class Plan(Struct):
    budget: float
    actions: list[int]  # their ids
    cost: float
    risk_before: float
    risk_after: float
    rows: list[RowInAPlan]  # that it has an action for
    left_alone: list[str]  # failure modes of top severity or high action priority whose risk it does not lower
    incomplete: list[Incomplete]


class Planner:
    def __init__(self, document: doc.Document, actions: Mapping[int, doc.Action]) -> None:
        """`actions` are the document's, by their ids."""
        self.scale = SCALES[document.scale]
        self._numbers_of_terms = conversion(self.scale, self.scale.crisp) @ self.scale.crisp.positions
        self.measures = document.measures()
        self.actions = {id: action for id, action in actions.items() if action.status in doc.PENDING_STATUSES}
        self.modes = {mode.key: mode for mode in document.failure_modes}
        self.currency = document.effective_settings().currency
        everything = build_panel(Timeline(document).counted)
        study = prepare(everything, document.options)
        panel = study.panel
        self.factors = multiplied_factors(panel.factors, document.options.get("rpn", {}).get("factors"))  # type: ignore[arg-type]
        columns = [panel.factors.index(key) for key in self.factors]
        means = Variation().means(panel)[..., columns].tolist() if panel.failure_modes else []
        self.ratings: dict[str, list[float]] = dict(zip(panel.failure_modes, means, strict=True))
        self.risks = {key: math.prod(own) for key, own in self.ratings.items()}
        priorities = study.outcomes(["action-priority"]).get("action-priority") if means else None
        urgent = [
            key for row, key in enumerate(self.ratings) if priorities and LABELS[int(priorities.score[row]) - 1] == "H"
        ]
        self.grave = sorted(
            {*of_top_severity(everything), *urgent}, key=lambda key: (-self.risks.get(key, math.inf), key)
        )
        self.required = [id for id, action in self.actions.items() if action.required]
        self.least_cost = math.fsum(self.actions[id].cost or 0 for id in self.required)
        self.incomplete = [
            Incomplete(id, lacks) for id, action in self.actions.items() if (lacks := self._lacks(action))
        ]
        self.optional: dict[str, list[int]] = defaultdict(list)
        unusable = {*self.required, *(own.action for own in self.incomplete)}
        for id, action in self.actions.items():
            if id not in unusable:
                self.optional[action.failure_mode].append(id)
        self.with_required = self._ratings_after(self.required)
        self.fronts = [
            row_front(self.with_required[key], [self._candidate(self.actions[id]) for id in ids])
            for key, ids in self.optional.items()
        ]

    def _lacks(self, action: doc.Action) -> list[Lack]:
        lacking: dict[Lack, bool] = {
            "cost": action.cost is None,
            "expected": not action.expected.keys() & set(self.factors),
            "rating": action.failure_mode not in self.ratings,
        }
        return [lack for lack, found in lacking.items() if found]

    def _candidate(self, action: doc.Action) -> Candidate:
        def number(key: str) -> float:
            if key not in action.expected:
                return math.inf
            rating = on_the_scale(action.expected[key], self.measures.get(key), self.scale)
            return float(self.scale.shares(rating) @ self._numbers_of_terms)

        return Candidate(action.cost or 0, tuple(map(number, self.factors)))

    def _ratings_after(self, ids: list[int]) -> dict[str, list[float]]:
        ratings = dict(self.ratings)
        for action in (self.actions[id] for id in ids if self.actions[id].failure_mode in ratings):
            ratings[action.failure_mode] = list(
                map(min, ratings[action.failure_mode], self._candidate(action).expected)
            )
        return ratings

    @property
    def most_cost(self) -> float:
        """Beyond which money buys nothing."""
        return math.fsum([self.least_cost, *(front.costs[-1] for front in self.fronts)])

    @cached_property
    def curve(self) -> Curve:
        found = curve(self.fronts)
        fixed = math.fsum(math.prod(own) for key, own in self.with_required.items() if key not in self.optional)
        return Curve(found.costs + self.least_cost, found.risks + fixed, found.whole)

    def plan(self, budget: float) -> Plan:
        if self.least_cost > budget * (1 + SAME):
            needed, given = (shown_money(amount, self.currency) for amount in (self.least_cost, budget))
            reason = f"The required actions alone cost {needed}, which is more than the budget of {given}."
            raise ConflictError(reason, "required-over-budget")
        places = best_plan(self.fronts, max(0, budget * (1 + SAME) - self.least_cost))
        sets = zip(self.optional.values(), self.fronts, places, strict=True)
        chosen = sorted([*self.required, *(ids[own] for ids, front, place in sets for own in front.sets[place])])
        after = {key: math.prod(own) for key, own in self._ratings_after(chosen).items()}
        acted_on = dict.fromkeys(self.actions[id].failure_mode for id in chosen)
        return Plan(
            budget=budget,
            actions=chosen,
            cost=float(np.round(math.fsum(self.actions[id].cost or 0 for id in chosen), 9)),
            risk_before=round(math.fsum(self.risks.values()), 9),
            risk_after=round(math.fsum(after.values()), 9),
            rows=[RowInAPlan(key, round(self.risks[key], 9), round(after[key], 9)) for key in acted_on if key in after],
            left_alone=[
                key
                for key in self.grave
                if (after[key] >= self.risks[key] - 1e-9 if key in after else key not in acted_on)
            ],
            incomplete=self.incomplete,
        )
