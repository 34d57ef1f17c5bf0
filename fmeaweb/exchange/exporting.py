"""The files that a project can be saved as."""

from django.http import Http404, HttpResponse

from engine.results import Json
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.reading import Stored
from fmeaweb.database import consistent_read
from fmeaweb.document.anonymous import anonymous
from fmeaweb.document.ranking import rank_document
from fmeaweb.exchange.snapshot import snapshot
from fmeaweb.formats.exports import EXPORTS
from fmeaweb.projects.models import Project
from fmeaweb.web.pages import download


def export(project: Project, kind: str, without_names: bool) -> HttpResponse:
    if kind not in EXPORTS:
        raise Http404
    wanted = EXPORTS[kind]
    with consistent_read():
        document = snapshot(project)
        stored = _stored_result(project, without_names) if wanted.has_result else {}
    shown = anonymous(document) if without_names else document
    if stored is None:
        stored = rank_document(shown)
    return download(wanted.write(shown, stored), project.name, wanted.extension, wanted.media_type)


def _stored_result(project: Project, without_names: bool) -> Json | None:
    """Only one that fits the answers beside which it will stand."""
    plain: Json = {"options": {}, "only_round": None, "include_drafts": project.settings.include_drafts}
    latest = project.analyses.filter(status=Analysis.Status.DONE, **plain).first()
    return Stored(latest, not without_names).result() if latest and not latest.outdated else None
