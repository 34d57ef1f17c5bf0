"""A project as a file."""

from fmeaweb.analysis.models import Analysis, present_analyses
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.database import consistent_read
from fmeaweb.document.anonymous import anonymous, has_unequal_say
from fmeaweb.document.ranking import rank_document
from fmeaweb.document.results import Result
from fmeaweb.formats.exports import ExportKind
from fmeaweb.progress import report_progress
from fmeaweb.projects.models import Project
from fmeaweb.store.loading import load_document


def export(project: Project, kind: ExportKind, without_names: bool) -> tuple[bytes | str, str]:
    """And the name of the project in it."""
    report_progress("Collecting the answers")
    with consistent_read():
        document = load_document(project)
        is_reweighed = without_names and kind.has_single_answers and has_unequal_say(document)
        stored = _stored_result(project, without_names) if kind.has_result and not is_reweighed else None
    shown = anonymous(document, kind.has_single_answers) if without_names else document

    def result() -> Result:
        report_progress("Ranking")
        found = stored or rank_document(shown)
        report_progress("Writing the file")
        return found

    report_progress("Writing the file")
    return kind.write(shown, result), shown.name


def _stored_result(project: Project, without_names: bool) -> Result | None:
    """Only one that fits the answers beside which it will stand."""
    latest = present_analyses(project).filter(status=Analysis.Status.DONE).first()
    return StoredResult(latest, not without_names).result() if latest and not latest.outdated else None
