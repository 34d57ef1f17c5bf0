"""A measured factor's amounts, taken from the log of failures."""

from typing import Annotated, Literal

from msgspec import Meta

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project
from fmeaweb.projects.pareto import logged_name, totals
from fmeaweb.text import counted, folded
from fmeaweb.workflows.team_ratings import TypedRating, pooled_ratings, type_ratings


class FromTheLog(doc.Part):
    """The total is divided by any `years`. Rows that are not in the log get 0 only with `others_are_zero`."""

    total: Literal["count", "downtime"]
    years: Annotated[float, Meta(ge=0.001, le=1000)] | None = None
    others_are_zero: bool = False


def take_from_the_log(project: Project, factor_id: int, wanted: FromTheLog, actor: Actor, confirmed: bool) -> int:
    """As the team's. Returns for how many rows."""
    with editing(project):
        factor = FACTOR_ROWS.get(project, factor_id)
        if not factor.measure:
            raise InputError("", "Only a measured factor takes amounts.")
        logged = {name: getattr(entry, wanted.total) for name, entry in totals(project).items()}
        if wanted.total == "downtime":  # none that is recorded is not the same as none
            timed = set(map(folded, project.failure_log.exclude(downtime=None).values_list("what", flat=True)))
            logged = {name: hours if name in timed else None for name, hours in logged.items()}
        names = {mode.key: logged_name(mode) for mode in project.failure_modes.all()}
        if not any(logged.get(name) for name in names.values()):
            raise ConflictError(f"The log has no {wanted.total} under the name of any failure mode.", "nothing-logged")
        amounts = {
            key: float(f"{logged.get(name, 0) / (wanted.years or 1):.6g}") if wanted.years else logged.get(name, 0)
            for key, name in names.items()
            if logged.get(name, 0 if wanted.others_are_zero else None) is not None
        }
        present = pooled_ratings(project, [(key, factor.key) for key in amounts])
        if replaced := sum(own.amount not in (None, amounts[own.failure_mode]) for own in present):
            require_confirmation([f"{counted(replaced, 'amount')} would be replaced."], confirmed)
        type_ratings(project, [TypedRating(key, factor.key, amount=amount) for key, amount in amounts.items()], actor)
    return len(amounts)
