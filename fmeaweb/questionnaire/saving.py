"""Saves an expert's answers: all or nothing, safe to repeat, and never older over newer."""

from collections.abc import Collection, Iterable
from typing import Any

from django.http import Http404
from msgspec import UNSET

from engine import InputError
from engine.scales import NINE_TERM, AnswerBook
from fmeaweb.bulk import insert_new
from fmeaweb.clock import now_ms
from fmeaweb.database import placeholders, select, values, writing
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document.validation import check_each, check_pair, check_value, require_new
from fmeaweb.errors import ConflictError
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, Expert, Project
from fmeaweb.questionnaire import stored_answers
from fmeaweb.questionnaire.answer_limits import require_room_for
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, Round, dump_value, load_value
from fmeaweb.questionnaire.retired_keys import RetiredKeys
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.translating import gettext as _

_CLOCK_SLACK_MS = 5000  # a time further ahead comes from a wrong clock
_CENTURY_MS = 100 * 365 * 24 * 3600 * 1000
_FEW = 500  # up to this many keys are looked up one by one


def save_answers(
    expert: Expert, changes: shapes.AnswerChanges, actor: Actor, as_one_entry: bool = False
) -> shapes.SavedAnswers:
    with writing():
        # Experts save side by side, but not while an analyst edits the project or closes the round.
        projects = select(Project, "WHERE id = %s", expert.project_id, lock="KEY SHARE")
        if not select(Expert, "WHERE id = %s", expert.pk, lock="UPDATE"):
            raise Http404
        expert.project = projects[0]
        round = open_round_for_answers(expert.project, changes.round)
        if changes.scale not in (None, expert.project.scale):
            raise ConflictError(_("The rating scale has changed since these answers were given."), "other-scale")
        return _Save(expert, round, changes, actor).run(as_one_entry)


def _asked_ids(round: Round, wanted: Collection[str | None]) -> dict[str, int]:
    if len(wanted) > _FEW:
        return dict(round.failure_modes.values_list("key", "pk"))
    query = f'SELECT "key", id FROM projects_failuremode WHERE project_id = %s AND "key" IN {placeholders(wanted)}'
    if round.covers_all:
        return dict(values(query, round.project_id, *wanted))
    chosen = "SELECT 1 FROM questionnaire_round_chosen WHERE failuremode_id = projects_failuremode.id AND round_id = %s"
    return dict(values(f"{query} AND EXISTS ({chosen})", round.project_id, *wanted, round.pk))


class _Save:
    def __init__(self, expert: Expert, round: Round, changes: shapes.AnswerChanges, actor: Actor) -> None:
        self.project = expert.project
        self.round = round
        self.changes = changes
        self.actor = actor
        found = select(Response, "WHERE expert_id = %s AND round_id = %s", expert.pk, round.pk)
        self.expert = expert
        self.response = found[0] if found else Response.objects.create(expert=expert, round=round)
        factors = values(
            'SELECT "key", id, measure IS NOT NULL FROM projects_factor WHERE project_id = %s', self.project.pk
        )
        self.factors = {key: pk for key, pk, _measured in factors}
        self.measured = {key for key, _pk, measured in factors if measured}
        wanted = {c.failure_mode for c in changes.ratings} | {c.failure_mode for c in changes.comparisons}
        self.modes = _asked_ids(round, wanted - {None})
        self.now = now_ms()
        self.retired = RetiredKeys(self.project, changes)
        self.events: list[Event] = []
        self.dirty: dict[int, Any] = {}
        self.seen: set[object] = set()

    def run(self, as_one_entry: bool) -> shapes.SavedAnswers:
        ratings = self._ratings()
        importance = self._importance()
        comparisons = self._comparisons()
        if self.events and not self.response.takes_changes:
            raise ConflictError(
                _("These answers have been submitted. Reopen the response to change them."), "submitted"
            )
        if self.events and self.response.changed_since_reopened is False:
            Response.objects.filter(pk=self.response.pk).update(changed_since_reopened=True)
        if as_one_entry and self.events:
            changes = [c | {"field": f"{e.subject}: {c['field']}"} for e in self.events for c in e.changes]
            subject = f"Workbook of {self.expert.label}"
            self.events = [
                event(self.project, self.actor, "response", "imported", subject, changes, Event.Effect.DRAFT)
            ]
        self._write()
        keys = stored_answers.Keys(
            {pk: key for key, pk in self.modes.items()}, {pk: key for key, pk in self.factors.items()}
        )
        return shapes.SavedAnswers(
            [stored_answers.rating(row, keys) for row in ratings],
            [stored_answers.importance(row, keys) for row in importance],
            [stored_answers.comparison(row, keys) for row in comparisons],
            stored_answers.inconsistencies(self.response) if comparisons else None,
            self.now,
        )

    def _ratings(self) -> Iterable[Rating]:
        few = list(self.modes.values()) if len(self.modes) <= _FEW else []
        only = f"AND failure_mode_id IN {placeholders(few)}" if few else ""
        stored = select(Rating, f"WHERE response_id = %s {only}", self.response.pk, *few) if self.modes else []
        rows = {(row.failure_mode_id, row.factor_id): row for row in stored}
        book = AnswerBook(self.project.rating_scale)
        touched = {}

        def apply(change: shapes.RatingChange) -> None:
            self._require_asked(change.failure_mode)
            self._require_factor(change.factor)
            if change.factor in self.measured:
                raise InputError(
                    "factor", _("%(key)r is measured, so nobody is asked to rate it.") % {"key": change.factor}
                )
            self.retired.require_same_rows(change.at, change.failure_mode, change.factor)
            check_value(book, change.value)
            cell = self.modes[change.failure_mode], self.factors[change.factor]
            if cell not in rows:
                rows[cell] = Rating(response=self.response, failure_mode_id=cell[0], factor_id=cell[1])
            row = touched[cell] = rows[cell]
            if change.value is UNSET and change.comment is UNSET and not (row.value and change.confidence is not UNSET):
                raise InputError("value", 'This field is required. Give null for "can\'t judge".')
            parts = {
                "value": change.value if change.value is UNSET else dump_value(change.value),
                "confidence": "" if change.confidence is None else change.confidence,
                "comment": change.comment,
            }
            before = _shown(row, parts)
            for field, value in parts.items():
                if value is not UNSET:
                    require_new((cell, field, change.at), self.seen)
                    self._set(row, {field: value}, f"{field}_at", change.at)
            self._note("rating", f"{change.failure_mode} {change.factor}", before, _shown(row, parts))

        check_each("ratings", self.changes.ratings, apply)
        return touched.values()

    def _importance(self) -> Iterable[Importance]:
        rows = {row.factor_id: row for row in self.response.importance.all()} if self.changes.importance else {}
        book = AnswerBook(NINE_TERM)
        touched = {}

        def apply(change: shapes.ImportanceChange) -> None:
            self._require_factor(change.factor)
            self.retired.require_same_rows(change.at, None, change.factor)
            check_value(book, change.value)
            require_new((change.factor, change.at), self.seen)
            factor = self.factors[change.factor]
            row = touched[factor] = rows.setdefault(factor, Importance(response=self.response, factor_id=factor))
            before = _shown(row, ["value"])
            self._set(row, {"value": dump_value(change.value)}, "value_at", change.at)
            self._note("importance", change.factor, before, _shown(row, ["value"]))

        check_each("importance", self.changes.importance, apply)
        return touched.values()

    def _comparisons(self) -> Iterable[Comparison]:
        rows = {row.pair: row for row in self.response.comparisons.all()} if self.changes.comparisons else {}
        keys = {pk: key for key, pk in self.factors.items()}
        touched = {}

        def shown(row: Comparison) -> dict[str, Any]:
            return _shown(row, ["value", "confidence"]) | {"more": keys.get(row.more_id)}

        def apply(change: shapes.ComparisonChange) -> None:
            if change.failure_mode is not None:
                self._require_asked(change.failure_mode)
            check_pair(change.more, change.less, change.failure_mode, self.factors, self.modes)
            self.retired.require_same_rows(change.at, change.failure_mode, change.more, change.less)
            more = self.factors[change.more]
            less = self.factors[change.less]
            mode = self.modes.get(change.failure_mode or "")
            pair = Comparison.pair_of(more, less, mode)
            require_new((pair, change.at, "pair"), self.seen)
            row = touched[pair] = rows.setdefault(
                pair, Comparison(response=self.response, pair=pair, failure_mode_id=mode)
            )
            before = shown(row)
            answer = {"value": dump_value(change.strength), "confidence": change.confidence or ""}
            self._set(row, answer | {"more_id": more, "less_id": less}, "value_at", change.at)
            subject = f"{change.failure_mode or ''} {' and '.join(sorted((change.more, change.less)))}"
            self._note("comparison", subject.strip(), before, shown(row))

        check_each("comparisons", self.changes.comparisons, apply)
        return touched.values()

    def _require_asked(self, key: str) -> None:
        if key not in self.modes and self.project.failure_modes.filter(key=key).exists():
            reason = _("%(key)r is not asked in round %(round)s.") % {"key": key, "round": self.round.number}
            raise InputError("failure_mode", reason)
        if key not in self.modes:
            raise InputError("failure_mode", _("There is no failure mode with the key %(key)r.") % {"key": key})

    def _require_factor(self, key: str) -> None:
        if key not in self.factors:
            raise InputError("factor", _("There is no factor with the key %(key)r.") % {"key": key})

    def _set(self, row: Any, columns: dict[str, Any], stamp_column: str, stamp: int | None) -> None:
        if stamp and stamp > self.now + _CENTURY_MS:
            raise InputError("at", "This is no time in milliseconds since 1970. Correct it, or leave it out.")
        stored = getattr(row, stamp_column)
        if not stamp or stamp > self.now + _CLOCK_SLACK_MS:
            stamp = max(self.now, stored + 1)
        if stamp > stored:
            if self.response.reopened and any(getattr(row, name, None) != value for name, value in columns.items()):
                row.keep_as_submitted()
            for column, value in (columns | {stamp_column: stamp}).items():
                setattr(row, column, value)
            self.dirty[id(row)] = row

    def _note(self, kind: str, subject: str, old: dict[str, Any], new: dict[str, Any]) -> None:
        changes = [{"field": name, "old": old[name], "new": new[name]} for name in new if old[name] != new[name]]
        if changes:
            subject = f"{subject}, {self.expert.label}, round {self.round.number}"
            verb = "changed" if old["value"] is not None else "added"
            self.events.append(event(self.project, self.actor, kind, verb, subject, changes, Event.Effect.DRAFT))

    def _write(self) -> None:
        new: dict[Any, list[Any]] = {}
        for row in self.dirty.values():
            if row.pk:
                row.save()
            else:
                new.setdefault(type(row), []).append(row)
        for model, rows in new.items():
            require_room_for(self.project, model, len(rows))
            insert_new(rows)
        insert_new(self.events)


def _shown(row: Any, fields: Iterable[str]) -> dict[str, Any]:
    """As the history gives them."""
    shown = {field: getattr(row, field) or None for field in fields}
    if row.value:
        shown["value"] = "can't judge" if row.value == "null" else load_value(row.value)
    return shown
