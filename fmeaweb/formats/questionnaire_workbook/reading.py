"""The answers in a workbook that was filled in."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document.decoding import convert
from fmeaweb.document.schema import MODE_TEXTS, Cell
from fmeaweb.document.shares import SEVERITY_KEY
from fmeaweb.formats.own_workbook import QUESTIONNAIRE_DATA
from fmeaweb.formats.questionnaire_workbook.questions import Page, Question, as_for, headings_of, identity_of, pages_of
from fmeaweb.formats.sheets.files import open_sheets
from fmeaweb.formats.sheets.grid import Sheet, address
from fmeaweb.formats.worksheet.doubts import quoted
from fmeaweb.text import printable
from fmeaweb.translating import gettext as _

Answers = dict[str, tuple[str, Any]]  # by heading, the cell's address and its answer


def _answers(page: Page, sheet: Sheet | None) -> Iterator[tuple[list[str], Answers]]:
    top = next((row for row, cells in enumerate(sheet.rows) if cells[:1] == [_("Key")]), None) if sheet else None
    if sheet is None or top is None:
        reason = _("The sheet “%(sheet)s” or its header row is missing. Download the workbook again.")
        raise InputError("", reason % {"sheet": page.name})
    columns = {printable(text): column for column, text in enumerate(sheet.rows[top])}
    if missing := [q.heading for q in page.questions if printable(q.heading) not in columns]:
        reason = _("The column %(column)s is missing, or its factor has changed since the download.")
        raise InputError("", reason % {"column": quoted(missing[0])})
    known = {tuple(row[: page.keys]) for row in page.rows}
    seen = set()
    for row in range(top + 1, len(sheet.rows)):
        about = [sheet.cell(row, column) for column in range(page.keys)]
        answers = {}
        for question in page.questions:
            column = columns[printable(question.heading)]
            text = sheet.cell(row, column)
            if text and not (question.options and all(part in text for part in as_for("\0").split("\0"))):
                place = f"{page.name}!{address(row, column)}"
                answers[question.heading] = place, _answer(question, text, place)
        if answers:
            if tuple(about) in seen or tuple(about) not in known:
                reason = _("%(key)s is not asked, or stands twice.") % {"key": quoted(about[0])}
                raise InputError("", f"{page.name}!{address(row, 0)}: {reason}")
            seen.add(tuple(about))
            yield about, answers


def _answer(question: Question, text: str, place: str) -> Any:
    if not question.options:
        return text
    for option, value in question.options.items():
        if text.casefold() in (option.casefold(), *option.casefold().split(" - ", 1)):
            return value
    if (value := question.typed(text)) is None:
        reason = _("%(text)s is not in the list, which starts with %(first)s. Nothing was saved.")
        reason %= {"text": quoted(text), "first": quoted(next(iter(question.options)))}
        raise InputError("", f"{place}: {reason}")
    return value


def _changes(form: shapes.Questionnaire, sheets: dict[str, Sheet]) -> dict[str, list[dict[str, Any]]]:
    changes: dict[str, list[dict[str, Any]]] = {"ratings": [], "importance": [], "comparisons": []}
    rated = {(rating.failure_mode, rating.factor) for rating in form.ratings if rating.value is not UNSET}
    for page in pages_of(form):
        for about, answers in _answers(page, sheets.get(page.name)):
            if page.name == _("Importance"):
                changes["importance"].append({"factor": about[0], "value": answers[_("Importance")][1]})
            elif page.name == _("Comparisons"):
                changes["comparisons"].append(_comparison(about, answers))
            else:
                changes["ratings"] += filter(None, (_rating(about[0], f, answers, rated) for f in form.factors))
    _share_severities(form, changes["ratings"])
    return changes


def _comparison(about: list[str], answers: Answers) -> dict[str, Any]:
    given = {heading: value for heading, (_place, value) in answers.items()}
    strength = given.get(_("By how much?"))
    if not strength or (strength > 1 and len(given) < 2):
        place = next(iter(answers.values()))[0]
        raise InputError("", f"{place}: " + _("Say both which matters more and by how much."))
    mode, first, second = about
    more, less = (first, second) if given.get(_("Which matters more?"), True) else (second, first)
    return {"more": more, "less": less, "strength": strength, "failure_mode": mode or None}


def _rating(mode: str, factor: shapes.AskedFactor, answers: Answers, rated: set[Cell]) -> dict[str, Any] | None:
    """A confidence alone goes with the rating that is stored."""
    headings = headings_of(factor)
    given = {name: answers[heading][1] for name, heading in headings.items() if heading in answers}
    if "confidence" in given and "value" not in given and (mode, factor.key) not in rated:
        place = answers[headings["confidence"]][0]
        reason = _("This says how sure you are, but the rating is empty. Nothing was saved.")
        raise InputError("", f"{place}: {reason}")
    return given | {"failure_mode": mode, "factor": factor.key} if given else None


def open_questionnaire(data: bytes) -> dict[str, Sheet]:
    try:
        sheets = {sheet.name: sheet for sheet in open_sheets(data, len)}
    except limits.TooLargeError:
        raise limits.TooLargeError("", _("The file is too large to be a questionnaire workbook.")) from None
    except InputError:
        reason = _(
            "The file cannot be opened: it is damaged, has a password, or is no workbook. Save it again as .xlsx."
        )
        raise InputError("", reason) from None
    if QUESTIONNAIRE_DATA not in sheets:
        raise InputError("", _("This is not a questionnaire workbook. Download one, fill it in and upload that."))
    return sheets


def language_of_workbook(sheets: dict[str, Sheet]) -> str:
    """It is read in the language that it was written in."""
    return sheets[QUESTIONNAIRE_DATA].cell(2, 0)


def read_answers(
    sheets: dict[str, Sheet], form: shapes.Questionnaire, owner: str, in_the_round: Sequence[str]
) -> shapes.AnswerChanges:
    """A blank cell leaves a stored answer as it is. Any row of the round is taken, as a share may have shrunk."""
    made_for, *period = (sheets[QUESTIONNAIRE_DATA].cell(0, column) for column in range(3))
    if made_for != owner:
        reason = _("This workbook was made for someone else, not for %(name)s in this project.")
        raise InputError("", reason % {"name": form.expert})
    if period != identity_of(form, owner)[1:]:
        raise InputError("", _("This workbook is for another round or scale. Download the present one."))
    shared = {mode.key for mode in form.failure_modes}
    blank: dict[str, Any] = dict.fromkeys(MODE_TEXTS, "")
    others = [shapes.AskedFailureMode(key, **blank) for key in in_the_round if key not in shared]
    changes = _changes(replace(form, failure_modes=form.failure_modes + others), sheets)
    if not any(changes.values()):
        raise InputError("", _("No answer is filled in."))
    # A workbook with no time is from a release that wrote none.
    asked_at = sheets[QUESTIONNAIRE_DATA].cell(1, 0).removeprefix("asked at ")
    return convert(
        changes | {"asked_at": int(asked_at) if re.fullmatch(r"[0-9]{1,15}", asked_at) else 1}, shapes.AnswerChanges
    )


def _share_severities(form: shapes.Questionnaire, ratings: list[dict[str, Any]]) -> None:
    severities = {rating["failure_mode"]: rating for rating in ratings if rating["factor"] == SEVERITY_KEY}
    for mode in form.failure_modes:
        leader = severities.get(mode.severity_as or "", {})
        if "value" in leader and "value" not in severities.get(mode.key, {}):
            if mode.key not in severities:
                ratings.append(severities.setdefault(mode.key, {"failure_mode": mode.key, "factor": SEVERITY_KEY}))
            severities[mode.key] |= {part: leader[part] for part in ("value", "confidence") if part in leader}
