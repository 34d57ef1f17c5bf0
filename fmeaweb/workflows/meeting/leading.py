"""The facilitator's steps."""

from django.utils import timezone

from engine import InputError
from fmeaweb.analysis.requests import request_analysis, schedule_analysis
from fmeaweb.clock import now_ms
from fmeaweb.errors import ConflictError
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import FailureMode, Project
from fmeaweb.questionnaire.models import Rating
from fmeaweb.questionnaire.responses import close_unchanged
from fmeaweb.room.door import require_open_round, require_room_of, room_of, save_step
from fmeaweb.room.models import Room
from fmeaweb.room.votes import seated_responses, submit_votes, was_voted_on
from fmeaweb.translating import gettext as _
from fmeaweb.workflows.meeting.shapes import Move
from fmeaweb.workflows.meeting.standing import Standing
from fmeaweb.workflows.rounds import disputed_keys
from fmeaweb.workflows.row_edits import remove_expert
from fmeaweb.workflows.team_ratings import TypedRating, type_ratings


def lead(project: Project, move: Move, actor: Actor) -> None:
    with editing(project):
        room = require_room_of(project)
        if move.step not in (None, room.step):
            raise ConflictError("The room has moved on since this was shown.", "moved-on")
        getattr(_Facilitator(Standing(project, room), move, actor), move.do)()
        save_step(room)


def close_room(project: Project, actor: Actor) -> None:
    """Its link stops working. Those who came stay experts, and their votes count."""
    with editing(project, even_if_archived=True):
        if room := room_of(project.pk):
            standing = Standing(project, room)
            count_votes(standing, actor)
            close_unchanged(seated_responses(room))
            room.delete()
            event(project, actor, "room", "closed").save()


def send_away(project: Project, expert_id: int, actor: Actor, confirmed: bool) -> None:
    """With their answers. The step tells the phones."""
    with editing(project):
        remove_expert(project, expert_id, actor, confirmed)
        schedule_analysis(project)
        if room := room_of(project.pk):
            save_step(room)


def count_votes(standing: Standing, actor: Actor) -> None:
    """On a reveal, and on going on without one: no vote is lost."""
    if standing.mode and submit_votes(standing.project, standing.room, actor):
        schedule_analysis(standing.project)


class _Facilitator:
    """A method for each `Move`."""

    def __init__(self, standing: Standing, move: Move, actor: Actor) -> None:
        self.standing = standing
        self.project = standing.project
        self.room = standing.room
        self.move = move
        self.actor = actor

    def gather(self) -> None:
        self._leave_the_row(Room.Stage.GATHERING)

    def finish(self) -> None:
        self._leave_the_row(Room.Stage.FINISHED)
        if not self.project.analyses.filter(automatic=True, status="queued", attempts=0).update(run_at=timezone.now()):
            request_analysis(self.project, self.actor)

    def all(self) -> None:
        self.room.walk = None
        self._start()

    def disputed(self) -> None:
        count_votes(self.standing, self.actor)
        try:
            keys = set(disputed_keys(self.project))
        except ConflictError as refusal:
            raise ConflictError(_("No failure mode is disputed."), refusal.code) from None
        self.room.walk = [pk for pk, key in self.project.failure_modes.values_list("pk", "key") if key in keys]
        self._start()

    def _start(self) -> None:
        if not (walk := self.standing.walk):
            raise ConflictError(_("This round has no such failure modes to rate."), "nothing-to-ask")
        self._put_up(FailureMode.objects.get(pk=walk[0]))

    def show(self) -> None:
        mode = self.standing.round.failure_modes.filter(key=self.move.failure_mode or "").first()
        if mode is None:
            raise InputError("failure_mode", f"Give the key of a failure mode of round {self.standing.round.number}.")
        if mode.pk not in self.standing.walk:
            self.room.walk = None
        self._put_up(mode, looking_back=True)

    def next(self) -> None:
        if self.move.values:
            self.settle()
        self._walk_on(1)

    def back(self) -> None:
        self._walk_on(-1)

    def _walk_on(self, by: int) -> None:
        walk = self.standing.walk
        mode = self.standing.mode
        if mode and mode.pk in walk:
            place = walk.index(mode.pk) + by
        elif self.room.votes_since and self.room.round_id == self.standing.round.pk:  # its row was deleted
            place = self.room.place + min(by, 0)
        else:
            place = 0 if by > 0 else len(walk) - 1
        if 0 <= place < len(walk):
            self._put_up(FailureMode.objects.get(pk=walk[place]), looking_back=by < 0)
        elif by > 0:
            self.finish()
        else:
            self.gather()

    def reveal(self) -> None:
        self._mode()
        count_votes(self.standing, self.actor)
        self.room.stage = Room.Stage.REVEALED

    def again(self) -> None:
        """What was settled would stand over the new votes, so it is withdrawn."""
        mode = self._mode()
        count_votes(self.standing, self.actor)
        type_ratings(self.project, [TypedRating(mode.key, key, None) for key in self._settled(mode)], self.actor)
        self._begin_a_vote(second=True)

    def settle(self) -> None:
        mode = self._mode()
        if not self.move.values:
            raise InputError("values", _("Choose a value for at least one factor."))
        self.reveal()
        typed = [TypedRating(mode.key, key, value, self.move.reason.strip()) for key, value in self.move.values.items()]
        type_ratings(self.project, typed, self.actor, settled=True)
        if any(own.source == "rerating" and own.factor in self.move.values for own in self.standing.spreads):
            raise ConflictError(
                _("This was rated again after an action. Open a new round to settle it."), "rated-again"
            )

    def _mode(self) -> FailureMode:
        if not self.standing.mode:
            raise ConflictError("No failure mode is put up.", "no-row")
        return self.standing.mode

    def _settled(self, mode: FailureMode) -> list[str]:
        settled = Rating.objects.filter(response__round=self.standing.round, failure_mode=mode, settled=True)
        return list(settled.values_list("factor__key", flat=True))

    def _begin_a_vote(self, second: bool) -> None:
        self.room.stage = Room.Stage.VOTING
        self.room.votes_since = max(now_ms(), self.room.step + 1)
        self.room.second_vote = second

    def _leave_the_row(self, stage: str) -> None:
        count_votes(self.standing, self.actor)
        self.room.stage = stage
        self.room.failure_mode = None
        self.room.second_vote = False
        self.room.votes_since = 0

    def _put_up(self, mode: FailureMode, looking_back: bool = False) -> None:
        require_open_round(self.project)
        self._leave_the_row(Room.Stage.VOTING)
        self.room.round = self.standing.round
        self.room.failure_mode = mode
        self.room.place = self.standing.walk.index(mode.pk)
        self._begin_a_vote(second=False)
        # Over a settled value, votes would change nothing.
        if self._settled(mode) or (looking_back and was_voted_on(self.project, self.standing.round, mode)):
            self.room.stage = Room.Stage.REVEALED
