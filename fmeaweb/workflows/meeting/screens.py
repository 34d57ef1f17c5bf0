"""What the projector and each phone are told. Neither gets another's vote before it is revealed."""

from collections import Counter
from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from django.utils.translation import get_language

from fmeaweb.analysis.models import present_analyses
from fmeaweb.analysis.stored import latest_ranking
from fmeaweb.clock import now_ms
from fmeaweb.database import consistent_read, values
from fmeaweb.document.wording import asked_factor
from fmeaweb.projects.factors import FACTOR_ROWS, asked_factors
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.models import load_value
from fmeaweb.questionnaire.questions import asked_failure_modes
from fmeaweb.room.door import require_room_of, room_link, room_of, room_token
from fmeaweb.room.models import Room
from fmeaweb.workflows.meeting.shapes import ExpertsRoom, FacilitatorsRoom, Placing, Seated
from fmeaweb.workflows.meeting.standing import Standing

PLACES_SHOWN = 10
_LAST_CHANGE = "SELECT id FROM projects_event WHERE project_id = %s AND effect <> 'draft' ORDER BY id DESC LIMIT 1"
_OWN_VOTES = """
SELECT factor."key", rating.value, rating.value_at FROM questionnaire_rating AS rating
JOIN questionnaire_response AS response ON response.id = rating.response_id
JOIN projects_factor AS factor ON factor.id = rating.factor_id
WHERE response.expert_id = %s AND response.round_id = %s AND rating.failure_mode_id = %s AND rating.value <> ''
"""


def _for_everybody(standing: Standing) -> dict[str, Any]:
    project = standing.project
    mode = standing.mode
    factors = asked_factors(project) if mode else ()
    return {
        "stage": standing.stage,
        "step": standing.room.step,
        "project": project.name,
        "scale": project.scale,
        "takes_suggestions": standing.room.takes_suggestions,
        "vote": standing.room.votes_since,
        "second_vote": standing.room.second_vote,
        "failure_mode": mode and asked_failure_modes(project, standing.round, [mode], {})[0],
        "factors": [asked_factor(FACTOR_ROWS.part(factor), project.rating_scale) for factor in factors],
        "spreads": standing.spreads,
        "ranking": _ranking(project) if standing.stage == "finished" else None,
    }


def _ranking(project: Project) -> list[Placing] | None:
    analysis = present_analyses(project).first()
    if not analysis or (analysis.pending and not analysis.ranked_at):
        return None
    stored = latest_ranking(project, sees_experts=False)
    if not stored or stored.analysis != analysis:
        return []
    rows = stored.ranked_method(stored.first_that_ran(project.lead_method)).ranking[:PLACES_SHOWN]
    return [Placing(row.rank, *stored.mode(row.failure_mode)[1:]) for row in rows]


@lru_cache(maxsize=32)
def _for_every_phone(project_id: int, _state: Hashable) -> dict[str, Any] | None:
    """All phones ask for it within a second of each step, so it is worked out once for each state of the project."""
    project = Project.objects.filter(pk=project_id, archived=False).first()
    return _for_everybody(Standing(project, require_room_of(project))) if project else None


def experts_room(expert: Expert) -> ExpertsRoom:
    now = now_ms()
    with consistent_read():
        if not (room := room_of(expert.project_id)):
            return ExpertsRoom(stage="closed")
        # The ranking comes with no step and no entry in the history.
        change = now if room.stage == Room.Stage.FINISHED else tuple(values(_LAST_CHANGE, room.project_id))
        if not (shown := _for_every_phone(room.project_id, (room.step, change, get_language()))):
            return ExpertsRoom(stage="closed")
        votes = values(_OWN_VOTES, expert.pk, room.round_id, room.failure_mode_id) if shown["failure_mode"] else []
    return ExpertsRoom(
        **shown,
        votes={factor: load_value(value) for factor, value, _ in votes},
        confirmed=[factor for factor, _, at in votes if at >= room.votes_since],
        server_time=now,
    )


def facilitators_room(project: Project, site_url: str) -> FacilitatorsRoom:
    with consistent_read():
        standing = Standing(project, room := require_room_of(project))
        shown = _for_everybody(standing)
        experts = [seat.expert for seat in room.seats.filter(expert__link_revoked=False).select_related("expert")]
        voters = [expert.pk for expert in experts if expert.is_voter]
        given = Counter(standing.votes().values_list("response__expert", flat=True))
        walk = standing.walk
        return FacilitatorsRoom(
            **shown,
            token=room_token(room),
            link=room_link(room, site_url),
            experts=[Seated(expert.pk, expert.key, expert.label) for expert in experts],
            answered=sum(0 < given[pk] == len(shown["factors"]) for pk in voters),
            began=sum(given[pk] > 0 for pk in voters),
            voters=len(voters),
            only_disputed=room.walk is not None,
            place=walk.index(standing.mode.pk) + 1 if standing.mode and standing.mode.pk in walk else 0,
            places=len(walk),
        )
