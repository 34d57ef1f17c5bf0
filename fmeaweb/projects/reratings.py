"""An analyst's ratings of a failure mode after its actions."""

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_rerating
from fmeaweb.projects.factors import factors_by_key
from fmeaweb.projects.failure_modes import keys_among
from fmeaweb.projects.models import Project, Rerating
from fmeaweb.projects.rows import RowKind

RERATING_ROWS = RowKind(
    "reratings",
    "rerating",
    doc.Rerating,
    limits.FAILURE_MODES,
    subject=lambda rerating: rerating.failure_mode,
    outside_analyses=("note",),
)


def checked_rerating(project: Project, part: doc.Rerating, row: Rerating | None = None) -> doc.Rerating:
    check_rerating(part, project.rating_scale, factors_by_key(project), keys_among(project, part.failure_mode))
    if other := project.reratings.filter(failure_mode__key=part.failure_mode).exclude(pk=row.pk if row else 0).first():
        raise InputError("failure_mode", f"It has a re-rating already, with the id {other.pk}. Change that one.")
    return part
