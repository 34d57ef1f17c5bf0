"""The tables of a PDF that holds text, each put together from its pages."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise, takewhile
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfplumber.utils.exceptions import PdfminerException

from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.sheets.opening.outline import LOWEST_LEVEL, Outline, without_slivers
from fmeaweb.formats.sheets.opening.pdf_ruled import THICKEST_LINE, Grid, ruled_tables
from fmeaweb.formats.sheets.opening.pdf_text import is_the_rest, joined, letters_of, lines_of
from fmeaweb.formats.sheets.opening.pdf_unruled import FEWEST_COLUMNS, Placed, blocks
from fmeaweb.formats.sheets.opening.refusals import RefusedError

Part = Grid | Placed


def read_pdf(data: bytes) -> list[Sheet]:
    pages = []
    pictures = []
    try:
        with pdfplumber.open(io.BytesIO(data)) as document:
            for page in document.pages:
                pages.append(
                    sorted(_parts(page), key=lambda part: part.top if isinstance(part, Grid) else part.line.top)
                )
                if len(page.chars) < 50 and (page.images or len(page.curves) > 100):
                    pictures.append(page.page_number)
                page.close()
    except PdfminerException as error:
        raise RefusedError("encrypted" if isinstance(error.args[0], PDFEncryptionError) else "damaged") from None
    sheets = _outline(_without_margins(pages)).sheets
    if pictures and not any(sheet.kind == "table" for sheet in sheets):
        raise RefusedError("scanned")
    cells = [cell for sheet in sheets for row in sheet.rows for cell in row if cell]
    if 3 * sum("(cid:" in cell for cell in cells) > len(cells):
        raise RefusedError("no-letters")
    if pictures:
        sheets[0].warnings.append(f"Scanned pages cannot be read: {', '.join(map(str, pictures[:30]))}.")
    return sheets


def _parts(page: Any) -> Iterator[Part]:
    letters = letters_of(page)
    grids = list(ruled_tables(page, letters))
    yield from grids
    used = {letter for grid in grids for letter in grid.letters}
    rules = [edge for edge in page.horizontal_edges if edge["width"] > 8]
    above = 0.0
    for line in lines_of(letter for letter in letters if letter not in used and not letter.turn):
        middle = line.top + line.size / 2
        yield Placed(
            line, page.page_number, [(rule["x0"], rule["x1"]) for rule in rules if above < rule["top"] < middle]
        )
        above = middle


def _without_margins(pages: list[list[Part]]) -> list[Part]:
    """Running heads and page numbers stand first or last on a page, in the same words but for their numbers."""

    def mark(part: Part) -> str:
        if isinstance(part, Grid):
            return re.sub(r"\d+", "0", str(part.rows)) if len(part.rows) < 6 else ""
        is_a_row = len(part.pieces) > FEWEST_COLUMNS or sum(piece.text.isdigit() for piece in part.pieces) > 1
        return "" if is_a_row else f"{re.sub(r'[0-9]+', '0', part.line.text)} {part.line.top:.0f}"

    counts = Counter(found for parts in pages for found in {mark(part) for part in (*parts[:3], *parts[-2:])} if found)

    def is_margin(part: Part) -> bool:
        is_number = isinstance(part, Placed) and re.fullmatch(r"(?i)\W*(page )?\d+( ?(of|/) ?\d+)?\W*", part.line.text)
        return bool(is_number) or counts[mark(part)] > max(1, len(pages) / 2)

    kept: list[Part] = []
    for number, parts in enumerate(pages):
        tables = sum(isinstance(part, Grid) for part in parts)
        while parts and not (isinstance(parts[-1], Grid)) and is_margin(parts[-1]):
            parts.pop()
        while (
            number
            and len(parts) > 1
            and is_margin(parts[0])
            and (_stands_apart(parts) if isinstance(parts[0], Placed) else tables > 1)
        ):
            tables -= isinstance(parts.pop(0), Grid)
        if kept and parts and isinstance(kept[-1], Grid) and isinstance(parts[0], Grid) and _extend(kept[-1], parts[0]):
            parts.pop(0)
        kept += parts
    return kept


def _stands_apart(parts: list[Part]) -> bool:
    """Whether the first line is not the top of a table's header, which is repeated too."""
    lines = [part for part in takewhile(lambda part: isinstance(part, Placed), parts[:4]) if isinstance(part, Placed)]
    close = takewhile(lambda pair: pair[1].line.top - pair[0].line.top < 1.5 * pair[0].line.size, pairwise(lines))
    return not any(len(below.pieces) > FEWEST_COLUMNS for _, below in close)


def _extend(table: Grid, more: Grid) -> bool:
    """Adds the part on the next page, if it is one: each of its columns starts where one of the table's does."""
    edges = [edge - more.edges[0] + table.edges[0] for edge in more.edges]  # facing pages have other margins
    near = [min(range(len(table.edges)), key=lambda c: abs(table.edges[c] - edge)) for edge in edges]
    fits = all(abs(table.edges[c] - edge) <= THICKEST_LINE for c, edge in zip(near, edges, strict=True))
    if not fits or 2 * len(near) <= len(table.edges) or len(near) < FEWEST_COLUMNS:
        return False
    rows = [[dict(zip(near, row, strict=True)).get(c, "") for c in range(len(table.edges))] for row in more.rows]
    # With no border between them, the repeated header and the rest of a row that the page cut are one.
    rest = [text.removeprefix(title).strip() for text, title in zip(rows[0], table.rows[0], strict=True)]
    if all(map(str.startswith, rows[0], table.rows[0])) and sum(map(bool, table.rows[0])) > 2 and any(rest):
        rows[0] = rest
    skipped = next((place for place, row in enumerate(rows) if row not in table.rows[:8] or _numbers(row)), len(rows))
    if skipped < len(rows):
        is_cut = is_the_rest(table.rows, rows[skipped])
        last = len(table.rows) - 1
        for column, text in enumerate(rows[skipped]):
            top = next((span[0] for span in table.cells if span[1] == column and span[2] == last), last)
            # A merged cell can be cut between two of its rows.
            in_capitals = not any(row[column][:1].islower() for row in table.rows)
            if is_cut or (text[:1].islower() and in_capitals and table.rows[top][column] and last > 5):
                table.rows[top][column] = joined(table.rows[top][column], text)
                rows[skipped][column] = ""
        skipped += is_cut
    shift = len(table.rows) - skipped
    table.cells += [
        (max(top, skipped) + shift, near[left], bottom + shift, near[right])
        for top, left, bottom, right in more.cells
        if bottom >= skipped
    ]
    table.rows += rows[skipped:]
    return True


def _numbers(row: list[str]) -> set[int]:
    return {column for column, text in enumerate(row) if text.isdigit()}


def _outline(parts: list[Part]) -> Outline:
    outline = Outline()
    sizes = Counter(round(letter.size) for p in parts for letter in (p if isinstance(p, Grid) else p.line).letters)
    usual = max(sizes, key=sizes.__getitem__, default=0)
    for is_ruled, run in groupby(parts, lambda part: isinstance(part, Grid)):
        found: list[Any] = list(run)
        for block in found if is_ruled else blocks(found):
            if isinstance(block, Grid):
                outline.table(*without_slivers(block.rows, block.cells))
            elif isinstance(block, tuple):
                outline.table(*block)
            elif _is_a_heading(block, usual):
                outline.heading(block.line.text, LOWEST_LEVEL - round(block.line.size) + usual)
            else:
                outline.prose("\n".join(piece.text for piece in block.line.pieces(2)))
    return outline


def _is_a_heading(placed: Placed, usual_size: int) -> bool:
    line = placed.line
    stands_out = line.size > 1.25 * usual_size or all(letter.bold for letter in line.letters if letter.text.strip())
    return stands_out and len(line.text) < 100 and not line.text.endswith(".") and not re.search("[a-z]: ", line.text)
