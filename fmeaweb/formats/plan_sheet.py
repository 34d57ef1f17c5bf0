"""The plan for the project's budget, as a table."""

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.planning import Planner
from fmeaweb.document.written_amounts import shown_money
from fmeaweb.errors import ConflictError
from fmeaweb.formats.tables import Row


def plan_rows(document: doc.Document) -> list[Row]:
    budget = document.effective_settings().budget
    headings: Row = ["Key", "For", "Action", "Cost", "In the plan", "RPN before", "RPN after"]
    try:
        planner = Planner(document, dict(enumerate(document.actions)))
        plan = planner.plan(planner.most_cost if budget is None else budget)
    except (ConflictError, InputError) as refusal:
        return [headings, ["", "", str(refusal), "", "", "", ""]]
    risks: dict[str, Row] = {row.failure_mode: [row.before, row.after] for row in plan.rows}
    chosen, incomplete = set(plan.actions), {own.action for own in plan.incomplete}

    def line(id: int, action: doc.Action) -> Row:
        verdict = (
            "Required" if action.required else "Yes" if id in chosen else "Incomplete" if id in incomplete else "No"
        )
        risk = risks.get(action.failure_mode) if id in chosen else None
        name = planner.modes[action.failure_mode].name
        return [
            action.failure_mode,
            name,
            action.title,
            "" if action.cost is None else action.cost,
            verdict,
            *(risk or ["", ""]),
        ]

    limit = "no limit" if budget is None else f"a budget of {shown_money(budget, planner.currency)}"
    return [
        headings,
        *(line(*own) for own in sorted(planner.actions.items(), key=lambda own: own[0] not in chosen)),
        ["", "All failure modes", f"The plan, with {limit}", plan.cost, "", plan.risk_before, plan.risk_after],
    ]
