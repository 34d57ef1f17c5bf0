"""Made-up tables among prose, saved as Markdown, HTML, Word and PDF."""

import html
import io

import docx
from reportlab.lib.pagesizes import A2, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

PROSE = "This analysis was made by the team, and is reviewed each year. Severity runs as the customer asks of us."
BODY = ParagraphStyle("body", fontSize=7, leading=8.5)
HEADING = ParagraphStyle("heading", fontName="Helvetica-Bold", fontSize=13, leading=16)


def _padded(rows):
    width = max(map(len, rows))
    return [[str(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def markdown(tables):
    lines = []
    for title, rows, _ in tables:
        cells = [[html.escape(c).replace("|", "\\|").replace("\n", "<br>") for c in row] for row in _padded(rows)]
        cells.insert(1, ["---"] * len(cells[0]))
        lines += [f"## {title}", "", PROSE, "", *(f"| {' | '.join(row)} |" for row in cells), ""]
    return "\n".join(lines).encode()


def web_page(tables):
    parts = ["<!DOCTYPE html><html><head><style>td { color: red }</style></head><body><div>"]
    for title, rows, merged in tables:
        spans = {(t, c): f' rowspan="{b - t + 1}" colspan="{r - c + 1}"' for t, c, b, r in merged}
        covered = {(y, x) for t, c, b, r in merged for y in range(t, b + 1) for x in range(c, r + 1)} - set(spans)
        parts.append(f"<h2>{title}</h2><p>{PROSE}<table>")
        for y, row in enumerate(_padded(rows)):
            texts = {x: html.escape(text).replace("\n", "<br>") for x, text in enumerate(row) if (y, x) not in covered}
            parts.append("<tr>" + "".join(f"<td{spans.get((y, x), '')}>\n {text}" for x, text in texts.items()))
        parts.append("</table>")
    return "".join(parts).encode()


def word(tables):
    document = docx.Document()
    for title, rows, merged in tables:
        document.add_heading(title, 2)
        document.add_paragraph(PROSE)
        table = document.add_table(len(rows), len(_padded(rows)[0]))
        for line, row in zip(table.rows, _padded(rows), strict=True):
            for cell, text in zip(line.cells, row, strict=True):
                cell.text = text
        for top, left, bottom, right in merged:
            table.cell(top, left).merge(table.cell(bottom, right))
    document.save(file := io.BytesIO())
    return file.getvalue()


def pdf(tables, lines="GRID", height=None, repeat=0, align="TOP", width=62, more_lines=(), **more):
    """`lines` is GRID, LINEBELOW or None. A low page makes a table run over several."""
    story = []
    for title, rows, merged in tables:
        cells = [
            [Paragraph(html.escape(c).replace("\n", "<br/>"), BODY) if c else "" for c in row] for row in _padded(rows)
        ]
        style = [("SPAN", (left, top), (right, bottom)) for top, left, bottom, right in merged]
        style += [("VALIGN", (0, 0), (-1, -1), align), ("BACKGROUND", (0, 0), (-1, 0), "#dddddd")]
        style += [(lines, (0, 0), (-1, -1), 0.5, "black")] if lines else []
        table = Table(cells, width, style=[*style, *more_lines], repeatRows=repeat, hAlign="LEFT", **more)
        story += [Paragraph(title, HEADING), Paragraph(PROSE, BODY), Spacer(1, 10), table, Spacer(1, 30)]
    size = (landscape(A2)[0], height or landscape(A2)[1])

    def margins(canvas, document):
        canvas.drawString(40, size[1] - 25, "Conveyor line, quality department")
        canvas.drawString(400, 20, f"Page {document.page}")

    pages = SimpleDocTemplate(file := io.BytesIO(), pagesize=size, topMargin=40, bottomMargin=40, leftMargin=30)
    pages.build(story, onFirstPage=margins, onLaterPages=margins)
    return file.getvalue()


WRITERS = {"markdown": markdown, "html": web_page, "docx": word, "pdf": pdf}
