"""A project and its result as a formatted workbook."""

from typing import Any

from engine.registry import METHODS, native_method
from engine.results import Json
from fmeaweb.document import schema as doc
from fmeaweb.formats import own_workbook, tables
from fmeaweb.formats.sheets.writing import Book
from fmeaweb.formats.tables import Row

CHARTED_ROWS, STEP_ROWS = 20, 500


def _ran(document: doc.Document, result: Json) -> dict[str, Json]:
    """The leading method first."""
    lead = document.effective_settings().lead_method or native_method(document.scale)
    ran = {key: method for key, method in result["methods"].items() if "ranking" in method}
    return {key: ran[key] for key in sorted(ran, key=lambda key: (key != lead, key != native_method(document.scale)))}


def _by_key(rows: list[Json], field: str) -> dict[str, Any]:
    return {row["failure_mode"]: row.get(field) for row in rows}


def ranked_worksheet(document: doc.Document, result: Json) -> list[Row]:
    ran, columns = _ran(document, result), {}
    for key, method in list(ran.items())[:1]:
        columns[f"Rank {'now ' * ('before_after' in result)}by {METHODS[key].title}"] = _by_key(
            method["ranking"], "rank"
        )
        if intervals := method.get("stability"):
            columns["Likely ranks"] = {row["failure_mode"]: f"{row['best']} to {row['worst']}" for row in intervals}
    order = list(next(iter(columns.values()), ()))
    if "rpn" in ran:
        columns["RPN"] = {key: round(score, 9) for key, score in _by_key(ran["rpn"]["ranking"], "score").items()}
    if "action-priority" in ran:
        columns["Action priority"] = _by_key(ran["action-priority"]["ranking"], "label")
    # The ratings beside these are the first ones.
    for row in result.get("before_after", ()):
        columns["RPN"][row["failure_mode"]] = row["before"]["rpn"]
        columns.get("Action priority", {})[row["failure_mode"]] = row["before"]["action_priority"]
        columns.setdefault("RPN after actions", {})[row["failure_mode"]] = row["after"]["rpn"]
    return tables.worksheet_rows(document, columns, order)


def _before_and_after(document: doc.Document, compared: list[Json], method: str) -> list[Row]:
    names = {mode.key: mode.name for mode in document.failure_modes}
    titles = [*(factor.key for factor in document.factors), "RPN", "Action priority", "Rank in one joint calculation"]

    def values(state: Json) -> Row:
        ratings = (state["ratings"][factor.key] for factor in document.factors)
        return [*ratings, state["rpn"], state["action_priority"], state["ranks"][method]]

    rows: list[Row] = [
        ["Key", "Name", "Source", *(f"{title} {stage}" for title in titles for stage in ("before", "after"))]
    ]
    for row in compared:
        pairs = zip(values(row["before"]), values(row["after"]), strict=True)
        rows.append(
            [row["failure_mode"], names[row["failure_mode"]], row["source"], *(v for pair in pairs for v in pair)]
        )
    return rows


def write_workbook(document: doc.Document, result: Json) -> bytes:
    book, ran = Book(), _ran(document, result)
    widths = [8, 18, 30, 24, 24, 22, *[13] * len(document.factors)]
    rows = ranked_worksheet(document, result)
    widths += [32 if title == "Recommended actions" else 14 for title in rows[0][len(widths) :]]
    widths = [width if any(row[column] for row in rows[1:]) else 11 for column, width in enumerate(widths)]
    book.table(own_workbook.WORKSHEET, rows, widths, frozen=3)
    if ran:
        _rankings(book, ran)
        weights = [
            [METHODS[key].title, *(m["weights"][f.key] for f in document.factors)]
            for key, m in ran.items()
            if m["weights"]
        ]
        book.table("Weights", [["Method", *(factor.name or factor.key for factor in document.factors)], *weights], [24])
    book.table(own_workbook.ACTIONS, tables.action_rows(document), [8, 30, 40, 12, 18, 12, 12, 40])
    if compared := result.get("before_after"):
        book.table("Before and after", _before_and_after(document, compared, next(iter(ran))), [8, 30])
    book.table(own_workbook.ANSWERS, tables.answer_rows(document, every_round=True), [22, 8, 11, 8, 30])
    book.table("Notices", _notices(result), [24, 120])
    for key, method in ran.items():
        _steps(book, key, method)
    data = book.sheet(own_workbook.DATA)
    for row, cells in enumerate(own_workbook.data_rows(document)):
        book.write(data, row, cells, "note")
    data.hide()
    return book.finished()


def _rankings(book: Book, ran: dict[str, Json]) -> None:
    lead, first = next(iter(ran.items()))
    columns = [_by_key(method["ranking"], field) for method in ran.values() for field in ("rank", "score")]
    header = ["Key", "Name", *(f"{METHODS[key].title} {field}" for key in ran for field in ("rank", "score"))]
    rows = [[key := row["failure_mode"], row["name"] or key, *(c[key] for c in columns)] for row in first["ranking"]]
    book.table("Rankings", [header, *rows], [8, 34], frozen=2)
    last, chart = min(len(rows), CHARTED_ROWS), book.book.add_chart({"type": "bar"})
    series = {"categories": ["Rankings", 1, 1, last, 1], "values": ["Rankings", 1, 3, last, 3]}
    chart.add_series(series | {"fill": {"color": "#14508c"}, "gap": 50, "invert_if_negative": False})
    chart.set_title({"name": f"The first {last} by {METHODS[lead].title}"})
    chart.set_y_axis({"reverse": True, "label_position": "low"})
    chart.set_x_axis({"name": "Score (higher is riskier)"})
    chart.set_legend({"none": True})
    chart.set_size({"width": 900, "height": 180 + 24 * last})
    book.sheet("Chart").insert_chart("B2", chart)


def _notices(result: Json) -> list[Row]:
    rows = [["Method", "Notice"], *(["All", notice["message"]] for notice in result["notices"])]
    for key, method in result["methods"].items():
        said = [notice["message"] for notice in method.get("notices", ())]
        rows += [
            [METHODS[key].title, text]
            for text in said or [f"Skipped: {method.get('skipped')}."] * ("skipped" in method)
        ]
    return rows


def _steps(book: Book, key: str, method: Json) -> None:
    sheet = book.sheet(METHODS[key].title[:31], [16, *[13] * 60])
    book.write(sheet, 0, [f"How {METHODS[key].title} was calculated"], "title")
    options = ", ".join(f"{name} = {value}" for name, value in method["options"].items() if value is not None)
    book.write(sheet, 1, [f"Options: {options or 'none'}"], "note")
    order, row = {line["failure_mode"]: place for place, line in enumerate(method["ranking"])}, 3
    for step in method["steps"]:
        lines = list(zip(step["rows"], step["values"], strict=True))
        if step["about"] == "failure_modes":
            lines = sorted(lines, key=lambda line: order[line[0]])[:STEP_ROWS]
        cut = f" Only the first {STEP_ROWS} are shown." * (len(order) > STEP_ROWS == len(lines))
        book.write(sheet, row, [step["title"]], "title")
        book.write(sheet, row + 1, [step["note"] + cut], "note")
        book.write(sheet, row + 2, ["", *step["columns"]], "heading")
        for place, (label, values) in enumerate(lines, row + 3):
            book.write(sheet, place, [label, *values])
        row += len(lines) + 4
