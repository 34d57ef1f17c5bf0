"""The questionnaire as a workbook with drop-down lists, for an expert who works offline."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from engine import InputError
from engine.scales import SCALES
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document.decoding import convert
from fmeaweb.document.schema import MODE_TEXTS, Cell, Factor
from fmeaweb.document.shares import SEVERITY_KEY
from fmeaweb.formats.own_workbook import QUESTIONNAIRE_DATA
from fmeaweb.formats.sheets.files import open_sheets
from fmeaweb.formats.sheets.grid import Sheet, address, letters
from fmeaweb.formats.sheets.writing import Book
from fmeaweb.formats.worksheet.doubts import quoted
from fmeaweb.formats.worksheet.values import CANT_JUDGE, Rater
from fmeaweb.text import printable

_HEADER_ROW = 3
_AS = "As for"
Answers = dict[str, tuple[str, Any]]  # by heading, the cell's address and its answer


@dataclass
class _Question:
    heading: str
    options: dict[str, Any] = field(default_factory=dict)  # none for free text
    typed: Callable[[str], Any] = lambda text: None


@dataclass
class _Page:
    """The first `keys` cells of a row say what it is about."""

    name: str
    advice: str
    headings: list[str]
    rows: list[list[str]]
    questions: list[_Question]
    keys: int = 1
    filled: dict[tuple[str, str], str] = field(default_factory=dict)  # by key and heading, notes in place of a question


def _options(terms: list[shapes.Term], numeric: bool = False) -> dict[str, Any]:
    return {printable(f"{t.term} - {t.label}")[:200]: int(t.term) if numeric else t.term for t in terms}


def _pages(form: shapes.Questionnaire) -> Iterator[_Page]:
    scale = SCALES[form.scale]
    ask = form.ask
    questions = []
    for factor in form.factors:
        options = _options(factor.terms, scale.numeric) | {CANT_JUDGE: None}
        questions.append(_Question(f"{factor.name} ({factor.key})", options, Rater(Factor(factor.key), scale).read))
        if ask["confidence"]:
            questions.append(_Question(f"{factor.key}: how sure?", _options(form.confidence_terms)))
    questions += [_Question(f"{factor.key}: comment") for factor in form.factors]
    split = f" To split an answer, type it as: 60% {scale.terms[-2]}, 40% {scale.terms[-1]}" if ask["shares"] else ""
    has_details = any(mode.details for mode in form.failure_modes)
    yield _Page(
        "Ratings",
        "Choose from the list in each yellow cell. Higher is always worse, so a high detection rating means hard to "
        f"detect. The sheet “Terms” explains each term.{split}",
        ["Key", *MODE_TEXTS.values(), *["Details"] * has_details],
        [
            [mode.key, *(getattr(mode, field) for field in MODE_TEXTS), *[_details(mode)] * has_details]
            for mode in form.failure_modes
        ],
        questions,
        filled={
            (mode.key, heading): f"{_AS} {mode.severity_as}"
            for mode in form.failure_modes
            for factor in form.factors
            for heading in (f"{factor.name} ({factor.key})", f"{factor.key}: how sure?")
            if mode.severity_as and factor.key == SEVERITY_KEY
        },
    )
    if ask["importance"]:
        importance = _Question("Importance", _options(form.importance_terms) | {CANT_JUDGE: None})
        rows = [[factor.key, factor.name] for factor in form.factors]
        yield _Page("Importance", "How much should each factor count?", ["Key", "Factor"], rows, [importance])
    about = [("", "All failure modes")] if ask["comparisons"] else []
    if ask["comparisons_per_failure_mode"]:
        about += [(mode.key, mode.name) for mode in form.failure_modes]
    rows = [[key, a.key, b.key, name, a.name, b.name] for key, name in about for a, b in combinations(form.factors, 2)]
    if rows:
        which = _Question("Which matters more?", {"The first": True, "The second": False})
        more = {f"{term.term} - {term.label.capitalize()} more": int(term.term) for term in form.strength_terms}
        strength = _Question("By how much?", {"1 - Equally": 1} | more)
        headings = ["Key", "First key", "Second key", "For", "The first", "The second"]
        yield _Page("Comparisons", "Compare the two factors in each row.", headings, rows, [which, strength], keys=3)


def _identity(form: shapes.Questionnaire, owner: str) -> list[str]:
    """It holds no token, so the file can be passed around."""
    return [owner, f"round {form.round}", f"the {form.scale} scale"]


def write_questionnaire(form: shapes.Questionnaire, owner: str) -> bytes:
    """`owner` tells this expert from all others of the site."""
    book = Book()
    lists: list[list[str]] = []
    for page in _pages(form):
        sheet = book.sheet(
            page.name, [*[9] * page.keys, 30, *[18] * (len(page.headings) - page.keys - 1), *[24] * len(page.questions)]
        )
        book.write(sheet, 0, [f"{form.project[:200]}: {form.expert[:200]}, round {form.round}"], "title")
        book.write(sheet, 1, [page.advice], "note")
        book.write(sheet, _HEADER_ROW, [*page.headings, *(question.heading for question in page.questions)], "heading")
        for row, cells in enumerate(page.rows, _HEADER_ROW + 1):
            book.write(sheet, row, cells)
            for column, question in enumerate(page.questions, len(cells)):
                note = page.filled.get((cells[0], question.heading), "")
                book.write(sheet, row, [note], "note" if note else "input", first=column)
        for column, question in enumerate(page.questions, len(page.headings)):
            if question.options:
                source = f"=Lists!${letters(len(lists))}$1:${letters(len(lists))}${len(question.options)}"
                rule = {"validate": "list", "source": source, "show_error": not form.ask["shares"]}
                sheet.data_validation(_HEADER_ROW + 1, column, _HEADER_ROW + max(1, len(page.rows)), column, rule)
                lists.append(list(question.options))
        sheet.freeze_panes(_HEADER_ROW + 1, page.keys + 1)
    terms = [[f.name, f.question, t.term, t.label, t.guidance] for f in form.factors for t in f.terms]
    book.table("Terms", [["Factor", "Question", "Term", "In words", "Guidance"], *terms], [16, 48, 7, 34, 56])
    by_row = [[own[row] if row < len(own) else "" for own in lists] for row in range(max(map(len, lists)))]
    for name, rows in (
        ("Lists", by_row),
        (QUESTIONNAIRE_DATA, [_identity(form, owner), [f"asked at {form.server_time}"]]),
    ):
        (sheet := book.sheet(name)).hide()
        for row, cells in enumerate(rows):
            book.write(sheet, row, cells)
    return book.finished()


def _answers(page: _Page, sheet: Sheet | None) -> Iterator[tuple[list[str], Answers]]:
    top = next((row for row, cells in enumerate(sheet.rows) if cells[:1] == ["Key"]), None) if sheet else None
    if sheet is None or top is None:
        raise InputError("", f"The sheet “{page.name}” or its header row is missing. Download the workbook again.")
    columns = {printable(text): column for column, text in enumerate(sheet.rows[top])}
    if missing := [q.heading for q in page.questions if printable(q.heading) not in columns]:
        raise InputError(
            "", f"The column {quoted(missing[0])} is missing, or its factor has changed since the download."
        )
    known = {tuple(row[: page.keys]) for row in page.rows}
    seen = set()
    for row in range(top + 1, len(sheet.rows)):
        about = [sheet.cell(row, column) for column in range(page.keys)]
        answers = {}
        for question in page.questions:
            column = columns[printable(question.heading)]
            text = sheet.cell(row, column)
            if text and not (question.options and text.startswith(f"{_AS} ")):
                place = f"{page.name}!{address(row, column)}"
                answers[question.heading] = place, _answer(question, text, place)
        if answers:
            if tuple(about) in seen or tuple(about) not in known:
                raise InputError(
                    "", f"{page.name}!{address(row, 0)}: {quoted(about[0])} is not asked, or stands twice."
                )
            seen.add(tuple(about))
            yield about, answers


def _answer(question: _Question, text: str, place: str) -> Any:
    if not question.options:
        return text
    for option, value in question.options.items():
        if text.casefold() in (option.casefold(), *option.casefold().split(" - ", 1)):
            return value
    if (value := question.typed(text)) is None:
        first = quoted(next(iter(question.options)))
        raise InputError(
            "",
            f"{place}: {quoted(text)} is not in the list, which starts with {first}. Nothing was saved.",
        )
    return value


def _changes(form: shapes.Questionnaire, sheets: dict[str, Sheet]) -> dict[str, list[dict[str, Any]]]:
    changes: dict[str, list[dict[str, Any]]] = {"ratings": [], "importance": [], "comparisons": []}
    rated = {(rating.failure_mode, rating.factor) for rating in form.ratings if rating.value is not UNSET}
    for page in _pages(form):
        for about, answers in _answers(page, sheets.get(page.name)):
            if page.name == "Importance":
                changes["importance"].append({"factor": about[0], "value": answers["Importance"][1]})
            elif page.name == "Comparisons":
                changes["comparisons"].append(_comparison(about, answers))
            else:
                changes["ratings"] += filter(None, (_rating(about[0], f, answers, rated) for f in form.factors))
    _share_severities(form, changes["ratings"])
    return changes


def _comparison(about: list[str], answers: Answers) -> dict[str, Any]:
    given = {heading: value for heading, (_, value) in answers.items()}
    strength = given.get("By how much?")
    if not strength or (strength > 1 and len(given) < 2):
        place = next(iter(answers.values()))[0]
        raise InputError("", f"{place}: Say both which matters more and by how much.")
    mode, first, second = about
    more, less = (first, second) if given.get("Which matters more?", True) else (second, first)
    return {"more": more, "less": less, "strength": strength, "failure_mode": mode or None}


def _rating(mode: str, factor: shapes.AskedFactor, answers: Answers, rated: set[Cell]) -> dict[str, Any] | None:
    """A confidence alone goes with the rating that is stored."""
    headings = {
        "value": f"{factor.name} ({factor.key})",
        "confidence": f"{factor.key}: how sure?",
        "comment": f"{factor.key}: comment",
    }
    given = {name: answers[heading][1] for name, heading in headings.items() if heading in answers}
    if "confidence" in given and "value" not in given and (mode, factor.key) not in rated:
        place = answers[headings["confidence"]][0]
        raise InputError("", f"{place}: This says how sure you are, but the rating is empty. Nothing was saved.")
    return given | {"failure_mode": mode, "factor": factor.key} if given else None


def open_questionnaire(data: bytes) -> dict[str, Sheet]:
    sheets = {sheet.name: sheet for sheet in open_sheets(data, len)}
    if QUESTIONNAIRE_DATA not in sheets:
        raise InputError("", "This is not a questionnaire workbook. Download one, fill it in and upload that.")
    return sheets


def read_answers(
    sheets: dict[str, Sheet], form: shapes.Questionnaire, owner: str, in_the_round: Sequence[str]
) -> shapes.AnswerChanges:
    """A blank cell leaves a stored answer as it is. Any row of the round is taken, as a share may have shrunk."""
    made_for, *period = (sheets[QUESTIONNAIRE_DATA].cell(0, column) for column in range(3))
    if made_for != owner:
        raise InputError("", f"This workbook was made for someone else, not for {form.expert} in this project.")
    if period != _identity(form, owner)[1:]:
        raise InputError("", f"This workbook is for {' on '.join(period)[:60]}. Download the present one.")
    shared = {mode.key for mode in form.failure_modes}
    blank: dict[str, Any] = dict.fromkeys(MODE_TEXTS, "")
    others = [shapes.AskedFailureMode(key, **blank) for key in in_the_round if key not in shared]
    changes = _changes(replace(form, failure_modes=form.failure_modes + others), sheets)
    if not any(changes.values()):
        raise InputError("", "No answer is filled in.")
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


def _details(mode: shapes.AskedFailureMode) -> str:
    return "\n".join(f"{detail.label}: {detail.value}" for detail in mode.details)
