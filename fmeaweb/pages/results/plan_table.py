"""A plan as the budget page and the reports show it."""

import datetime as dt
from typing import NamedTuple

from engine import InputError
from engine.results import listed
from fmeaweb.analysis.stored import Mode
from fmeaweb.document.planning import Plan, Planner
from fmeaweb.document.written_amounts import shown_money
from fmeaweb.errors import ConflictError
from fmeaweb.pages.charts import budget_chart
from fmeaweb.pages.shortcuts import Context
from fmeaweb.pages.tags import expected
from fmeaweb.text import counted, percent, rpn_text

_LACKS = {
    "cost": "a cost",
    "expected": "an expected rating for a factor that the RPN multiplies",
    "rating": "its row's ratings",
}


class PlannedAction(NamedTuple):
    id: int
    title: str
    mode: Mode
    cost: str
    expected: str
    required: bool
    owner: str
    due: dt.date | None
    before: str = ""  # its row's RPN
    after: str = ""
    lacks: str = ""


class LeftAlone(NamedTuple):
    mode: Mode
    rpn: str
    reason: str


def money(amount: float, planner: Planner) -> str:
    return shown_money(amount, planner.currency)


def _mode(planner: Planner, key: str) -> Mode:
    own = planner.modes[key]
    return Mode(key, own.name or key, own.item, own.cause)


def _action(planner: Planner, id: int) -> PlannedAction:
    own = planner.actions[id]
    cost = "" if own.cost is None else money(own.cost, planner)
    return PlannedAction(
        id, own.title, _mode(planner, own.failure_mode), cost, expected(own.expected), own.required, own.owner, own.due
    )


def _outcome(planner: Planner, plan: Plan) -> str:
    if not plan.actions:
        return f"{money(plan.budget, planner)} buys no action that lowers the risk."
    does = f"{counted(len(plan.actions), 'action')} for {money(plan.cost, planner)}"
    one = len(plan.actions) == 1
    if plan.risk_after >= plan.risk_before:
        return f"{does} {'leaves' if one else 'leave'} the total RPN at {rpn_text(plan.risk_before)}."
    share = percent(1 - plan.risk_after / plan.risk_before)
    fall = f"from {rpn_text(plan.risk_before)} to {rpn_text(plan.risk_after)}, by {share}"
    return f"{does} {'lowers' if one else 'lower'} the total RPN {fall}."


def _left_alone(planner: Planner, plan: Plan) -> list[LeftAlone]:
    pending = {action.failure_mode for action in planner.actions.values()}
    helpful = {key for key, front in zip(planner.optional, planner.fronts, strict=True) if len(front.costs) > 1}
    lacking = {planner.actions[own.action].failure_mode for own in plan.incomplete}

    def reason(key: str) -> str:
        if key in helpful:
            return "The money buys more elsewhere" if plan.actions else "The budget is too small"
        if key in lacking:
            return "Its action is incomplete"
        return "Its action promises no lower rating" if key in pending else "It has no open action"

    return [
        LeftAlone(_mode(planner, key), rpn_text(planner.risks[key]) if key in planner.risks else "", reason(key))
        for key in plan.left_alone
    ]


def plan_context(planner: Planner, budget: float) -> Context:
    incomplete = [
        _action(planner, own.action)._replace(lacks=listed([_LACKS[lack] for lack in own.lacks]))
        for own in planner.incomplete
    ]
    shown: Context = {"budget": budget, "budget_text": money(budget, planner), "incomplete": incomplete}
    shown["is_costed"] = len(incomplete) < len(planner.actions) or bool(planner.least_cost)
    try:
        plan = planner.plan(budget)
    except (ConflictError, InputError) as refusal:
        return shown | {"problem": str(refusal)}
    rows = {row.failure_mode: row for row in plan.rows}

    def with_its_row(action: PlannedAction) -> PlannedAction:
        row = rows.get(action.mode.key)
        return action._replace(before=rpn_text(row.before), after=rpn_text(row.after)) if row else action

    def gain(action: PlannedAction) -> tuple[float, str]:
        row = rows.get(action.mode.key)
        return row.after - row.before if row else 0, action.mode.key

    caption = "The least risk that each budget can buy. The dot is this plan."
    if not planner.curve.whole:
        caption += " With so many actions, the line joins only some of the best plans."
    passed_over = sorted({id for ids in planner.optional.values() for id in ids} - set(plan.actions))
    return shown | {
        "outcome": _outcome(planner, plan),
        "chosen": sorted((with_its_row(_action(planner, id)) for id in plan.actions), key=gain),
        "passed_over": [_action(planner, id) for id in passed_over],
        "left_alone": _left_alone(planner, plan),
        "chart": budget_chart(caption, planner.curve, (budget, plan.risk_after), planner.currency),
    }
