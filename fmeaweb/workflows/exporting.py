"""A project as a file."""

from fmeaweb.analysis.models import Analysis, present_analyses
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.database import consistent_read
from fmeaweb.document.anonymous import anonymous
from fmeaweb.document.ranking import rank_document
from fmeaweb.document.results import Result
from fmeaweb.formats.exports import ExportKind
from fmeaweb.projects.models import Project
from fmeaweb.store.loading import load_document


def export(project: Project, kind: ExportKind, without_names: bool) -> bytes | str:
    with consistent_read():
        document = load_document(project)
        stored = _stored_result(project, without_names) if kind.has_result else None
    shown = anonymous(document) if without_names else document
    return kind.write(shown, lambda: stored or rank_document(shown))


def _stored_result(project: Project, without_names: bool) -> Result | None:
    """Only one that fits the answers beside which it will stand."""
    latest = present_analyses(project).filter(status=Analysis.Status.DONE).first()
    return StoredResult(latest, not without_names).result() if latest and not latest.outdated else None
