"""A project and its result as a formatted workbook."""

from itertools import chain
from typing import Any

from engine.registry import METHODS
from fmeaweb.document import schema as doc
from fmeaweb.document.results import BeforeAndAfter, RankedMethod, Result, RiskState, SkippedMethod, first_that_ran
from fmeaweb.formats import own_workbook, tables
from fmeaweb.formats.plan_sheet import plan_rows
from fmeaweb.formats.sheets.writing import Book
from fmeaweb.formats.tables import Row, ShownRatings, shown_ratings

CHARTED_ROWS = 20
STEP_ROWS = 500


def _lead_first(document: doc.Document, result: Result) -> dict[str, RankedMethod]:
    methods = result.ranked_methods()
    if not methods:
        return {}
    lead = first_that_ran(methods, document.scale, document.lead_method())
    native = first_that_ran(methods, document.scale)
    return {key: methods[key] for key in (lead, native, *methods)}


def ranked_worksheet(document: doc.Document, shown: ShownRatings, result: Result) -> list[Row]:
    methods = _lead_first(document, result)
    if not methods:
        return tables.worksheet_rows(document, shown, {}, ())
    key, lead = next(iter(methods.items()))
    title = f"{'Rank now' if result.before_after else 'Rank'} by {METHODS[key].title}"
    columns: dict[str, dict[str, Any]] = {title: {row.failure_mode: row.rank for row in lead.ranking}}
    if lead.stability:
        columns["Likely ranks"] = {row.failure_mode: f"{row.best} to {row.worst}" for row in lead.stability}
    # The ratings beside these are those before the actions.
    columns["RPN"] = {row.failure_mode: round(row.score, 9) for row in methods["rpn"].ranking}
    columns["RPN"] |= {row.failure_mode: row.before.rpn for row in result.before_after}
    if priorities := methods.get("action-priority"):
        columns["Action priority"] = {row.failure_mode: row.label for row in priorities.ranking}
        columns["Action priority"] |= {row.failure_mode: row.before.action_priority for row in result.before_after}
    if result.before_after:
        columns["RPN after actions"] = {row.failure_mode: row.after.rpn for row in result.before_after}
    if any(notice.code == "leans-evened-out" for notice in result.notices):  # unlike the ratings beside it
        columns = {f"{name}, evened out" if name.startswith("RPN") else name: own for name, own in columns.items()}
    return tables.worksheet_rows(document, shown, columns, columns[title])


def write_workbook(document: doc.Document, result: Result) -> bytes:
    book = Book()
    methods = _lead_first(document, result)
    shown = shown_ratings(document)
    _add_worksheet(book, document, ranked_worksheet(document, shown, result))
    if methods:
        _add_rankings(book, methods)
        _add_weights(book, document, methods)
    book.table(own_workbook.ACTIONS, tables.action_rows(document), [8, 30, 40, 12, 18, 12, 12, 40])
    if any(action.cost is not None and action.status in doc.PENDING_STATUSES for action in document.actions):
        book.table("Budget plan", plan_rows(document), [8, 30, 40, 12, 12, 12, 12])
    if result.before_after:
        book.table("Before and after", _before_and_after(document, result.before_after, next(iter(methods))), [8, 30])
    book.table(own_workbook.ANSWERS, tables.every_answer_rows(document), [22, 8, 11, 8, 30])
    book.table("Notices", _notices(result), [24, 120])
    for key, method in methods.items():
        _add_steps(book, key, method)
    data = book.sheet(own_workbook.DATA)
    for row, cells in enumerate(own_workbook.data_rows(document, shown)):
        book.write(data, row, cells, "note")
    data.hide()
    return book.finished()


def _add_worksheet(book: Book, document: doc.Document, rows: list[Row]) -> None:
    widths = [8, 18, 30, 24, 24, 22, *[13] * len(document.factors)]
    widths += [32 if title == "Recommended actions" else 14 for title in rows[0][len(widths) :]]
    widths = [width if any(row[column] for row in rows[1:]) else 11 for column, width in enumerate(widths)]
    book.table(own_workbook.WORKSHEET, rows, widths, frozen=3)


def _add_rankings(book: Book, methods: dict[str, RankedMethod]) -> None:
    lead = next(iter(methods))
    header = ["Key", "Name", *(f"{METHODS[key].title} {field}" for key in methods for field in ("rank", "score"))]
    rows: dict[str, Row] = {
        row.failure_mode: [row.failure_mode, row.name or row.failure_mode] for row in methods[lead].ranking
    }
    for method in methods.values():
        for row in method.ranking:
            rows[row.failure_mode] += [row.rank, row.score]
    book.table("Rankings", [header, *rows.values()], [8, 34], frozen=2)

    last = min(len(rows), CHARTED_ROWS)
    chart = book.book.add_chart({"type": "bar"})
    series = {"categories": ["Rankings", 1, 1, last, 1], "values": ["Rankings", 1, 3, last, 3]}
    chart.add_series(series | {"fill": {"color": "#14508c"}, "gap": 50, "invert_if_negative": False})
    chart.set_title({"name": f"The first {last} by {METHODS[lead].title}"})
    chart.set_y_axis({"reverse": True, "label_position": "low"})
    chart.set_x_axis({"name": "Score (higher is riskier)"})
    chart.set_legend({"none": True})
    chart.set_size({"width": 900, "height": 180 + 24 * last})
    book.sheet("Chart").insert_chart("B2", chart)


def _add_weights(book: Book, document: doc.Document, methods: dict[str, RankedMethod]) -> None:
    rows: list[Row] = [["Method", *(factor.name or factor.key for factor in document.factors)]]
    for key, method in methods.items():
        if method.weights:
            rows.append([METHODS[key].title, *(method.weights[factor.key] for factor in document.factors)])
    book.table("Weights", rows, [24])


def _before_and_after(document: doc.Document, compared: list[BeforeAndAfter], method: str) -> list[Row]:
    names = {mode.key: mode.name for mode in document.failure_modes}
    titles = [*(factor.key for factor in document.factors), "RPN", "Action priority", "Rank in one joint calculation"]

    def values(state: RiskState) -> Row:
        ratings = (state.ratings[factor.key] for factor in document.factors)
        return [*ratings, state.rpn, state.action_priority, state.ranks[method]]

    rows: list[Row] = [
        ["Key", "Name", "Source", *(f"{title} {stage}" for title in titles for stage in ("before", "after"))]
    ]
    for row in compared:
        side_by_side = chain.from_iterable(zip(values(row.before), values(row.after), strict=True))
        rows.append([row.failure_mode, names[row.failure_mode], row.source, *side_by_side])
    return rows


def _notices(result: Result) -> list[Row]:
    rows = [["Method", "Notice"], *(["All", notice.message] for notice in result.notices)]
    for key, method in result.methods.items():
        if isinstance(method, SkippedMethod):
            rows.append([METHODS[key].title, f"Skipped: {method.skipped}."])
        else:
            rows += [[METHODS[key].title, notice.message] for notice in method.notices]
    return rows


def _add_steps(book: Book, key: str, method: RankedMethod) -> None:
    sheet = book.sheet(METHODS[key].title[:31], [16, *[13] * 60])
    book.write(sheet, 0, [f"How {METHODS[key].title} was calculated"], "title")
    options = ", ".join(f"{name} = {value}" for name, value in method.options.items() if value is not None)
    book.write(sheet, 1, [f"Options: {options or 'none'}"], "note")
    order = {line.failure_mode: place for place, line in enumerate(method.ranking)}
    row = 3
    for step in method.steps:
        lines = list(zip(step.rows, step.values, strict=True))
        note = step.note
        if step.about == "failure_modes":
            lines = sorted(lines, key=lambda line: order[line[0]])[:STEP_ROWS]
            if step.total_rows > STEP_ROWS:
                note += f" Only the first {STEP_ROWS} are shown."
        book.write(sheet, row, [step.title], "title")
        book.write(sheet, row + 1, [note], "note")
        book.write(sheet, row + 2, ["", *step.columns], "heading")
        for place, (label, values) in enumerate(lines, row + 3):
            book.write(sheet, place, [label, *values])
        row += len(lines) + 4
