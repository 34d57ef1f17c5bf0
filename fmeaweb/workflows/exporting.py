"""The files that a project can be saved as."""

from engine.results import Json
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.stored import Stored
from fmeaweb.database import consistent_read
from fmeaweb.document.anonymous import anonymous
from fmeaweb.document.ranking import rank_document
from fmeaweb.formats.exports import ExportKind
from fmeaweb.projects.models import Project
from fmeaweb.store.loading import load_document


def export(project: Project, kind: ExportKind, without_names: bool) -> bytes | str:
    with consistent_read():
        document = load_document(project)
        stored = _stored_result(project, without_names) if kind.has_result else {}
    shown = anonymous(document) if without_names else document
    if stored is None:
        stored = rank_document(shown)
    return kind.write(shown, stored)


def _stored_result(project: Project, without_names: bool) -> Json | None:
    """Only one that fits the answers beside which it will stand."""
    plain: Json = {"options": {}, "only_round": None, "include_drafts": project.settings.include_drafts}
    latest = project.analyses.filter(status=Analysis.Status.DONE, **plain).first()
    return Stored(latest, not without_names).result() if latest and not latest.outdated else None
