from collections.abc import Sequence

from engine import InputError
from fmeaweb import limits
from fmeaweb.bulk import insert_rows
from fmeaweb.document import schema as doc
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.failure_modes import add_failure_modes
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import FailureMode, LogEntry, Project
from fmeaweb.projects.pareto import pareto
from fmeaweb.text import counted, folded, printable


def import_log(project: Project, entries: list[doc.LogEntry], existing: str, source: str, actor: Actor) -> None:
    """Two failures can look alike, so only the user can say whether a file repeats the log or adds to it."""
    if not entries:
        raise InputError("", "The log has no entries.")
    with editing(project):
        before = project.failure_log.count()
        if before and existing not in ("keep", "replace"):
            raise ConflictError(
                "The project has a log. Say existing=keep to add to it, or existing=replace.", "has-log"
            )
        if existing == "replace":
            project.failure_log.all().delete()
        total = len(entries) + (before if existing == "keep" else 0)
        limits.require_within("failure_log", total, limits.LOG_ENTRIES)
        store_log(project, entries)
        verb = "replaced" if before and existing == "replace" else "imported"
        event(
            project, actor, "failure-log", verb, printable(source), differences({"entries": before}, {"entries": total})
        ).save()


def clear_log(project: Project, actor: Actor, confirmed: bool) -> None:
    with editing(project):
        if count := project.failure_log.count():
            require_confirmation([f"The log's {counted(count, 'entry')} would be deleted."], confirmed)
            project.failure_log.all().delete()
            event(project, actor, "failure-log", "removed", "", differences({"entries": count}, {})).save()


def make_failure_modes(project: Project, names: Sequence[str] | None, actor: Actor) -> list[FailureMode]:
    """Of the named entries, or else the leading ones. One that is a failure mode already is passed over."""
    with editing(project):
        entries = {folded(entry.what): entry for entry in pareto(project)}
        if unknown := [name for name in names or () if folded(name) not in entries]:
            raise InputError("entries", f"The log has no entry {unknown[0]!r:.80}.")
        wanted = set(map(folded, names or ()))
        chosen = [
            e for name, e in entries.items() if (e.leading if names is None else name in wanted) and not e.failure_mode
        ]
        return add_failure_modes(project, [{"name": e.what, "logged_as": e.what} for e in chosen], actor)


def store_log(project: Project, entries: list[doc.LogEntry]) -> None:
    rows = ((project.pk, e.what, e.count, e.date and str(e.date), e.downtime) for e in entries)
    insert_rows(LogEntry, ("project_id", "what", "count", "date", "downtime"), rows)
