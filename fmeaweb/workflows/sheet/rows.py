"""Inserting, moving and deleting rows. Each function runs inside `editing`, and gives what would take it back."""

from collections.abc import Sequence
from itertools import groupby

from django.db.models import Case, Count, F, IntegerField, When
from msgspec.structs import replace

from engine import InputError
from engine.results import listed
from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.stages import stages_of
from fmeaweb.document.validation import require_known, validate, within
from fmeaweb.document.which_count import Timeline
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.projects.actions import ACTION_ROWS
from fmeaweb.projects.experts import team_of
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS, add_failure_modes, modes_with_keys
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, Project
from fmeaweb.projects.reratings import RERATING_ROWS
from fmeaweb.projects.rows import append_rows, free_row_keys, require_room
from fmeaweb.projects.worksheet import outline_of
from fmeaweb.questionnaire.models import Comparison, Rating
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.store.merging import put_ratings
from fmeaweb.text import counted
from fmeaweb.workflows.row_edits import remove_failure_mode
from fmeaweb.workflows.sheet.reading import order_of
from fmeaweb.workflows.sheet.shapes import Move, NewRow, WholeRow
from fmeaweb.workflows.team_ratings import timeline_of


def _whole_rows(timeline: Timeline) -> dict[str, WholeRow]:
    document = timeline.document
    team = document.team()
    rows = {mode.key: WholeRow(mode, [], []) for mode in document.failure_modes}
    for rating in (rating for rating in document.ratings if team and rating.expert == team.key):
        rows[rating.failure_mode].ratings.append(rating)
    for action in document.actions:
        rows[action.failure_mode].actions.append(action)
    for rerating in document.reratings:
        rows[rerating.failure_mode].rerating = rerating
    return rows


def _copies(project: Project, keys: set[str]) -> dict[str, WholeRow]:
    """With the team's ratings that stand, as if typed now. Experts have not rated the copy."""
    timeline = timeline_of(project, keys)
    rows = _whole_rows(timeline)
    for row in rows.values():
        row.ratings, row.rerating = [], None
    for (key, _), count in stages_of(timeline).before.cells.items():
        if count.alone and count.alone.rating and count.alone.kind != "rerating":
            rows[key].ratings.append(replace(count.alone.rating, round=timeline.document.last_round(), settled=False))
    return rows


def insert_rows(project: Project, wanted: Sequence[NewRow], actor: Actor) -> list[str]:
    """Their keys. Rows that come after the same one keep their order."""
    order = order_of(project)
    originals = {row.copy_of for row in wanted if row.copy_of}
    copies = _copies(project, originals) if originals else {}
    entries = []
    for index, row in enumerate(wanted):
        with within(f"insert[{index}]"):
            if row.copy_of:
                require_known("copy_of", row.copy_of, copies, "failure mode")
        whole = row.restore or copies.get(row.copy_of or "")
        entries.append(plain(whole.failure_mode) if whole else {})
    free = free_row_keys(project, FAILURE_MODE_ROWS, {row.restore.failure_mode.key for row in wanted if row.restore})
    entries = [
        entry if row.restore else entry | {"key": next(free)} for row, entry in zip(wanted, entries, strict=True)
    ]
    with within("insert"):
        keys = [mode.key for mode in add_failure_modes(project, entries, actor)]
    wholes = {key: row.restore or copies.get(row.copy_of or "") for key, row in zip(keys, wanted, strict=True)}
    _store_their_parts(project, {key: whole for key, whole in wholes.items() if whole}, actor)
    arranged = list(order)
    last_after: dict[str | None, str] = {}
    for index, (key, row) in enumerate(zip(keys, wanted, strict=True)):
        after = last_after.get(row.after, row.after)
        if row.restore and after and after not in arranged:
            after = None  # its neighbour has gone too
        arranged.insert(len(arranged) if after is None else _place_after(arranged, after, f"insert[{index}]"), key)
        last_after[row.after] = key
    _rearrange(project, order + keys, arranged)
    return keys


def _store_their_parts(project: Project, rows: dict[str, WholeRow], actor: Actor) -> None:
    team = team_of(project, actor).key if any(row.ratings for row in rows.values()) else ""
    parts = replace(
        outline_of(project),
        failure_modes=[doc.FailureMode(key) for key in rows],
        experts=[doc.Expert(team, team=True)] if team else [],
        ratings=[replace(r, expert=team, failure_mode=key) for key, row in rows.items() for r in row.ratings],
        actions=[replace(action, failure_mode=key) for key, row in rows.items() for action in row.actions],
        reratings=[replace(row.rerating, failure_mode=key) for key, row in rows.items() if row.rerating],
    )
    with within("insert"):
        if validate(parts).last_round() > current_round(project).number:
            raise InputError("", f"There is no round {parts.last_round()} yet.")
    require_room(project, ACTION_ROWS, len(parts.actions))
    append_rows(project, ACTION_ROWS, parts.actions, actor)
    append_rows(project, RERATING_ROWS, parts.reratings, actor)
    if parts.ratings:
        put_ratings(project, parts.ratings)
        Event.objects.bulk_create(
            event(
                project,
                actor,
                "rating",
                "added",
                " ".join(r.cell),
                differences({}, {"value": r.given}),
                Event.Effect.RANKING,
                r.failure_mode,
            )
            for r in parts.ratings
        )
        schedule_analysis(project)


def _place_after(order: list[str], after: str, field: str) -> int:
    if after:
        with within(field):
            require_known("after", after, order, "other failure mode")
    return order.index(after) + 1 if after else 0


def _rearrange(project: Project, old: list[str], new: list[str]) -> None:
    """Neighbours move by the same step, so a few ranges say it all."""
    places = {key: place for place, key in enumerate(new, 1)}
    steps = [(place, places[key] - place) for place, key in enumerate(old, 1)]
    runs = [(step, [place for place, _ in run]) for step, run in groupby(steps, key=lambda entry: entry[1]) if step]
    if runs:
        moved = [When(position__range=(run[0], run[-1]), then=F("position") + step) for step, run in runs]
        touched = project.failure_modes.filter(position__range=(runs[0][1][0], runs[-1][1][-1]))
        touched.update(position=Case(*moved, default=F("position"), output_field=IntegerField()))


def move_rows(project: Project, moves: Sequence[Move], actor: Actor) -> list[Move]:
    old = order_of(project)
    order = list(old)
    back = []
    events = []
    for index, move in enumerate(moves):
        with within(f"move[{index}]"):
            require_known("failure_mode", move.failure_mode, order)
        was = order.index(move.failure_mode)
        del order[was]
        back.append(Move(move.failure_mode, order[was - 1] if was else ""))
        order.insert(place := _place_after(order, move.after, f"move[{index}]"), move.failure_mode)
        if changes := differences({"position": was + 1}, {"position": place + 1}):
            events.append(
                event(project, actor, "failure-mode", "moved", move.failure_mode, changes, row=move.failure_mode)
            )
    _rearrange(project, old, order)
    Event.objects.bulk_create(events)
    return back[::-1]


def delete_rows(
    project: Project, keys: Sequence[str], since: int | None, actor: Actor, confirmed: bool
) -> list[NewRow]:
    order = order_of(project)
    wanted = set(keys)
    for key in wanted - set(order):
        require_known("delete", key, (), "failure mode")
    changed = (
        ()
        if since is None
        else project.events.filter(pk__gt=since).exclude(actor=actor.name).values_list("row", flat=True)
    )
    if unseen := wanted.intersection(changed):
        raise ConflictError(
            f"Somebody else has just changed {listed(sorted(unseen))}. Look at it first.", "changed-meanwhile"
        )
    timeline = timeline_of(project, wanted)
    answers = Rating.objects.filter(response__round__project=project, response__expert__team=False)
    counts = [*answers.values_list("failure_mode__key").annotate(Count("pk")).order_by()]
    compared = Comparison.objects.filter(failure_mode__project=project)
    counts += compared.values_list("failure_mode__key").annotate(Count("pk")).order_by()
    if lost := sum(count for key, count in counts if key in wanted):
        require_confirmation(
            [f"{counted(lost, 'answer')} of the experts would be deleted, and undo cannot bring them back."], confirmed
        )
    wholes = _whole_rows(timeline)
    for row in reversed(modes_with_keys(project, wanted)):
        remove_failure_mode(project, row.pk, actor, confirmed=True)
    return [
        NewRow(before, restore=wholes[key]) for before, key in zip(["", *order], order, strict=False) if key in wanted
    ]
