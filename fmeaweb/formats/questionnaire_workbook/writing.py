from fmeaweb.document import questionnaire as shapes
from fmeaweb.formats.own_workbook import QUESTIONNAIRE_DATA
from fmeaweb.formats.questionnaire_workbook.questions import identity_of, pages_of
from fmeaweb.formats.sheets.grid import letters
from fmeaweb.formats.sheets.writing import Book
from fmeaweb.translating import gettext as _

_HEADER_ROW = 3


def write_questionnaire(form: shapes.Questionnaire, owner: str, language: str) -> bytes:
    """`owner` tells this expert from all others of the site."""
    book = Book()
    lists: list[list[str]] = []
    round = _("round %(number)s") % {"number": form.round}
    for page in pages_of(form):
        sheet = book.sheet(
            page.name, [*[9] * page.keys, 30, *[18] * (len(page.headings) - page.keys - 1), *[24] * len(page.questions)]
        )
        book.write(sheet, 0, [f"{form.project[:200]}: {form.expert[:200]}, {round}"], "title")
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
    book.table(
        _("Terms"), [[_("Factor"), _("Question"), _("Term"), _("In words"), _("Guidance")], *terms], [16, 48, 7, 34, 56]
    )
    by_row = [[own[row] if row < len(own) else "" for own in lists] for row in range(max(map(len, lists)))]
    for name, rows in (
        ("Lists", by_row),
        (QUESTIONNAIRE_DATA, [identity_of(form, owner), [f"asked at {form.server_time}"], [language]]),
    ):
        (sheet := book.sheet(name)).hide()
        for row, cells in enumerate(rows):
            book.write(sheet, row, cells)
    return book.finished()
