"""The one validator of project documents, and of their parts when these are edited alone."""

import math
import re
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import msgspec
from msgspec import UNSET

from engine import InputError
from engine.options import WEIGHTS
from engine.registry import require_method, resolve_options
from engine.scales import NINE_TERM, SCALES, AnswerBook, Scale, is_number
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import on_the_scale
from fmeaweb.document.columns import check_worksheet, columns_of, writable_keys
from fmeaweb.document.decoding import as_utf8, decode

_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")
# The fullest valid document stays below these, and decoding more would take gigabytes.
_MOST_OBJECTS = 2_600_000
_MOST_VALUES = 16_000_000


class _Header(msgspec.Struct):
    format: str | msgspec.UnsetType = UNSET
    version: int | msgspec.UnsetType = UNSET


def read_document(data: bytes, is_file: bool = False) -> doc.Document:
    limits.require_size("project document", len(data), limits.DOCUMENT_BYTES)
    if data.count(b"{") > _MOST_OBJECTS or data.count(b",") > _MOST_VALUES:
        raise limits.TooLargeError(
            "",
            f"The document has more entries than the limits allow: {limits.FAILURE_MODES:,} failure modes, "
            f"{limits.EXPERTS} experts, {limits.FACTORS} factors and {limits.RATINGS:,} ratings.",
        )
    try:
        document = decode(data, doc.Document)
    except InputError:
        # A newer version explains unknown fields better than the fields do.
        with suppress(msgspec.DecodeError, UnicodeError, RecursionError):
            _check_header(msgspec.json.decode(as_utf8(data), type=_Header), is_file=False)
        raise
    _check_header(document, is_file)
    return validate(document)


def _check_header(header: _Header | doc.Document, is_file: bool) -> None:
    if header.format != doc.FORMAT and (is_file or header.format is not UNSET):
        raise InputError("format", f'A project file has "format": "{doc.FORMAT}".')
    if header.version is UNSET:
        if is_file:
            raise InputError("version", f'A project file has "version": {doc.VERSION}.')
    elif not 1 <= header.version <= doc.VERSION:
        raise InputError("version", f"This is version {header.version}, and this fmeaweb reads version {doc.VERSION}.")


@contextmanager
def within(path: str) -> Iterator[None]:
    """Puts `path` before the field of any error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}.{error.field}" if error.field else path, error.reason) from None


def validate(document: doc.Document) -> doc.Document:
    require_text("name", document.name)
    _check_sizes(document)
    scale = SCALES[document.scale]
    factors, modes, experts = (_keys(name, getattr(document, name)) for name in ("factors", "failure_modes", "experts"))
    check_options(document.options, document.settings, list(factors))
    check_worksheet(document)
    columns = writable_keys(columns_of(document), document.worksheet)
    rater = AnswerBook(scale)
    judge = AnswerBook(NINE_TERM)
    seen = set[object]()

    team = document.team()
    measures = document.measures()
    by_key = {factor.key: factor for factor in document.factors}
    reopened = {(response.expert, response.round) for response in document.responses if response.reopened}

    def check_own_expert(expert: doc.Expert) -> None:
        check_expert(expert, team_exists=team is not expert)

    def check_reopened(answer: doc.Rating | doc.Importance | doc.Comparison) -> None:
        if (answer.expert, answer.round) not in reopened:
            raise InputError("expert", f"This expert has no reopened response in round {answer.round}.")

    def check_rating(rating: doc.Rating) -> None:
        require_known("expert", rating.expert, experts)
        require_known("failure_mode", rating.failure_mode, modes)
        require_known("factor", rating.factor, factors)
        if rating.amount is not None or rating.factor in measures:
            _check_amount(rating, measures.get(rating.factor), scale)
        if rating.given is UNSET and not rating.comment:
            raise InputError("value", 'This field is required. Give null for "can\'t judge".')
        check_value(rater, rating.value)
        if rating.settled and not (team and rating.expert == team.key):
            raise InputError("settled", "Only the team's ratings can be settled.")
        cell = modes[rating.failure_mode] * limits.FACTORS + factors[rating.factor]
        require_new((cell * limits.EXPERTS + experts[rating.expert]) * limits.ROUNDS + rating.round, seen)

    def check_importance(answer: doc.Importance) -> None:
        require_known("expert", answer.expert, experts)
        require_known("factor", answer.factor, factors)
        check_value(judge, answer.value)
        require_new((answer.expert, answer.round, answer.factor), seen)

    def check_comparison(answer: doc.Comparison) -> None:
        require_known("expert", answer.expert, experts)
        check_pair(answer.more, answer.less, answer.failure_mode, factors, modes)
        require_new((answer.expert, answer.round, answer.failure_mode, frozenset((answer.more, answer.less))), seen)

    def check_round(round: doc.Round) -> None:
        require_new(round.number, seen)
        for key in round.failure_modes or ():
            require_known("failure_modes", key, modes, "failure mode")
        in_the_round = modes if round.failure_modes is None else set(round.failure_modes)
        for expert, keys in (round.asked or {}).items():
            require_known("asked", expert, experts, "expert")
            for key in keys:
                require_known("asked", key, in_the_round, "failure mode of this round")

    def check_response(response: doc.Response) -> None:
        require_known("expert", response.expert, experts)
        require_new((response.expert, response.round), seen)
        if response.draft and response.submitted_at:
            raise InputError("submitted_at", "A draft has not been submitted.")
        if response.draft and response.reopened:
            raise InputError("reopened", "A draft has not been submitted.")

    def check_own_rerating(rerating: doc.Rerating) -> None:
        check_rerating(rerating, scale, by_key, modes)
        require_new(rerating.failure_mode, seen)

    checks: dict[str, Any] = {
        "factors": lambda factor: check_factor(factor, scale),
        "failure_modes": lambda mode: check_failure_mode(mode, factors, columns),
        "experts": check_own_expert,
        "ratings": check_rating,
        "importance": check_importance,
        "comparisons": check_comparison,
        "rounds": check_round,
        "responses": check_response,
        "actions": lambda action: check_action(action, modes, by_key, scale),
        "reratings": check_own_rerating,
    }
    for name, check in checks.items():
        seen.clear()
        check_each(name, getattr(document, name), check)
    for name in doc.ANSWER_LISTS if document.unsubmitted else ():
        seen.clear()
        for check in (checks[name], check_reopened):
            check_each(f"unsubmitted.{name}", getattr(document.unsubmitted, name), check)
    return document


def check_each(name: str, parts: Sequence[Any], check: Any) -> None:
    for index, part in enumerate(parts):
        try:
            check(part)
        except InputError:
            with within(f"{name}[{index}]"):
                raise


def _check_sizes(document: doc.Document) -> None:
    for name, limit in (
        ("factors", limits.FACTORS),
        ("failure_modes", limits.FAILURE_MODES),
        ("experts", limits.EXPERTS),
        ("ratings", limits.RATINGS),
        ("comparisons", limits.COMPARISONS),
        ("actions", limits.ACTIONS),
        ("failure_log", limits.LOG_ENTRIES),
    ):
        limits.require_within(name, len(getattr(document, name)), limit)
    if not document.factors:
        raise InputError("factors", "A project needs at least one factor.")


def _keys(name: str, parts: Sequence[doc.Factor | doc.FailureMode | doc.Expert]) -> dict[str, int]:
    keys: dict[str, int] = {}
    for index, part in enumerate(parts):
        if keys.setdefault(part.key, index) != index:
            raise InputError(f"{name}[{index}].key", f"The key {part.key!r} is used twice.")
    return keys


def require_text(field: str, text: str) -> None:
    if not text.strip():
        raise InputError(field, "This cannot be empty.")


def require_known(field: str, key: str, known: Container[str], what: str = "") -> None:
    if key not in known:
        raise InputError(field, f"There is no {what or field.replace('_', ' ')} with the key {key!r:.110}.")


def require_new(identity: object, seen: set[object]) -> None:
    if identity in seen:
        raise InputError("", "This is a duplicate of an earlier entry.")
    seen.add(identity)


def check_value(book: AnswerBook, value: Any, field: str = "value") -> None:
    if value is not None and value is not UNSET:
        try:
            book.code(value)
        except InputError as error:
            raise InputError(field, error.reason) from None


def _check_amount(rating: doc.Rating, measure: doc.Measure | None, scale: Scale) -> None:
    if not measure:
        raise InputError("amount", "Only a measured factor takes an amount. Give a value.")
    placed = None if rating.amount is None else on_the_scale(rating.amount, measure, scale)
    if rating.value not in (UNSET, placed):
        raise InputError(
            "value", f"This factor is measured. Give its amount in {measure.unit or 'its unit'}, and no value."
        )


def check_given(field: str, key: str, given: Any, factors: Mapping[str, doc.Factor], scale: Scale) -> None:
    """A rating of this factor, or its amount if it is measured."""
    require_known(field, key, factors, "factor")
    if not factors[key].measure:
        check_value(AnswerBook(scale), given, f"{field}.{key}")
    elif not is_number(given) or not abs(given) <= 1e15:
        raise InputError(f"{field}.{key}", "This factor is measured, so give a number, without its unit.")


def check_pair(more: str, less: str, mode: str | None, factors: Container[str], modes: Container[str]) -> None:
    require_known("more", more, factors, "factor")
    require_known("less", less, factors, "factor")
    if more == less:
        raise InputError("less", "A factor cannot be compared with itself.")
    if mode is not None:
        require_known("failure_mode", mode, modes)


def _check_key(key: str) -> None:
    if key != key.strip():
        raise InputError("key", "A key cannot start or end with a space.")


def check_factor(factor: doc.Factor, scale: Scale) -> None:
    _check_key(factor.key)
    if measure := factor.measure:
        if math.isclose(measure.best, measure.worst):
            raise InputError("measure.worst", "The best and the worst amount must differ.")
        if measure.log and min(measure.best, measure.worst) <= 0:
            raise InputError("measure.log", "On a logarithmic range, the best and the worst amount must be above 0.")
    for term in factor.terms:
        if term not in scale.terms:
            raise InputError("terms", f"{term!r:.40} is no term of the {scale.key} scale.")


def check_failure_mode(mode: doc.FailureMode, factors: Container[str], columns: Container[str]) -> None:
    _check_key(mode.key)
    for key in mode.cells:
        require_known("cells", key, columns, "column")
    for key in mode.weights:
        require_known("weights", key, factors, "factor")
    if mode.weights and not any(mode.weights.values()):
        raise InputError("weights", "At least one weight must be above 0.")


def check_expert(expert: doc.Expert, team_exists: bool) -> None:
    if expert.team and team_exists:
        raise InputError("team", "A project has at most one team.")
    _check_key(expert.key)
    check_email(expert.email)


def check_email(address: str) -> None:
    if address and not _EMAIL.fullmatch(address):
        raise InputError("email", f"{address!r} is not an email address.")


def check_action(action: doc.Action, modes: Container[str], factors: Mapping[str, doc.Factor], scale: Scale) -> None:
    require_known("failure_mode", action.failure_mode, modes)
    require_text("title", action.title)
    for key, given in action.expected.items():
        check_given("expected", key, given, factors, scale)


def check_rerating(
    rerating: doc.Rerating, scale: Scale, factors: Mapping[str, doc.Factor], modes: Container[str]
) -> None:
    require_known("failure_mode", rerating.failure_mode, modes)
    if not rerating.values:
        raise InputError("values", "Rate at least one factor.")
    for key, value in rerating.values.items():
        check_given("values", key, value, factors, scale)
    for key in rerating.rounds:
        require_known("rounds", key, rerating.values, "value")
        if rerating.round_of(key) > rerating.round:
            raise InputError(f"rounds.{key}", "A value cannot be later than the re-rating's own round.")
    for key, earlier in rerating.replaced.items():
        require_known("replaced", key, rerating.values, "value")
        for old in earlier:
            check_given("replaced", key, old.value, factors, scale)
            if old.round >= rerating.round_of(key):
                raise InputError(f"replaced.{key}", "A replaced value belongs to an earlier round.")


def check_options(options: Mapping[str, Any], settings: doc.Settings | None, factors: Sequence[str]) -> None:
    resolve_options(options, factors)
    if settings and settings.lead_method:
        require_method(settings.lead_method, "settings.lead_method")
    for index, case in enumerate(settings.weight_cases if settings else ()):
        try:
            WEIGHTS.check(case, factors)
        except ValueError as error:
            raise InputError(f"settings.weight_cases[{index}]", str(error)) from None
