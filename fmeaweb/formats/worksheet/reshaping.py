"""FMEAs in other shapes than a row for each failure mode and a column for each rating."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, takewhile, zip_longest

from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet.assembly import Assembly, origin, plain_title
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.headings import header_score, heading, letter_factors
from fmeaweb.formats.worksheet.rating_words import plain
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import looks_like_a_rating

CARDS = "One section for each row"
Card = dict[str, tuple[str, str]]  # by its plain label, the label as written and its text

_KEYED_TITLE = re.compile(
    r"(?:\d+(?:\.\d+)*\.? +)?(?:([A-Za-z]+(?: [Mm]ode)?[-_ ]?(?:[A-Z]+-)?#?\d+[.\d]*) *[-–—:.] *)?(.+)"
)
_PARTS = re.compile(r"\s*(?:[/×*·∙|]|\bx\b|(?<=[A-Z\d])x(?=[A-Z\d]))\s*")


def transposed(sheet: Sheet) -> Sheet | None:
    """If its headings run down the first column."""
    labels = [sheet.cell(row, 0) for row in range(len(sheet.rows))]
    if sheet.width < 3 or len(labels) > 100 or header_score(labels) < max(5, 1 + max(map(header_score, sheet.rows))):
        return None
    rows = [list(cells) for cells in zip_longest(*sheet.rows, fillvalue="")]
    return replace(sheet, rows=rows, merged=[(left, top, right, bottom) for top, left, bottom, right in sheet.merged])


def from_cards(sheets: Sequence[Sheet]) -> tuple[Sheet, list[Sheet]] | None:
    """A document may give each failure mode a small table or a list of its own. Also returns those that it took."""
    cards = []
    used: list[Sheet] = []
    for _, group in groupby(sheets, lambda sheet: sheet.section):
        section = [sheet for sheet in group if any(_pairs(sheet))]
        found = [card for card in _cards(section) if _is_about_a_failure(card)]
        cards += [_titled(card, section[0].titles[-1:] if len(found) == 1 else []) for card in found]
        used += section if found else []
    if not cards:
        return None
    labels = {key: label for card in cards for key, (label, _) in card.items()}
    rows = [list(labels.values()), *([card.get(key, ("", ""))[1] for key in labels] for card in cards)]
    return replace(used[0], name=CARDS, rows=rows, merged=[], kind="table", titles=[], separator=""), used


def _pairs(sheet: Sheet) -> Iterator[tuple[str, str]]:
    rows = [cells for cells in sheet.rows if cells and (cells[0] or sheet.kind != "list")]
    labels = [cells[0] for cells in rows]
    if sheet.kind == "table" and len(rows) == 2 and header_score(rows[0]) > header_score(labels):
        if not any(heading(cell).subject in ("mode", "failure", "hazard") for cell in rows[0]):
            yield from zip(*rows, strict=False)
    elif sheet.kind == "list" or (sheet.kind == "table" and sheet.width <= 4 and header_score(labels) > 2):
        in_pairs = sheet.width == 4 and header_score([cells[2] for cells in rows if len(cells) > 2]) > 2
        names_several = any(len(cells) > 2 and heading(cells[0]).subject in ("mode", "failure") for cells in rows)
        for place, cells in enumerate(rows if in_pairs or (sheet.width < 4 and not names_several) else ()):
            first = heading(cells[0])
            if place or sheet.kind == "list" or first.factor or first.subject not in (None, "item"):
                yield from zip(cells[:: 2 if in_pairs else 9], [*cells, ""][1::2], strict=False)


def _cards(section: Sequence[Sheet]) -> Iterator[Card]:
    """A label that comes again starts the next card, unless it is a rating, which is then for after the actions."""
    card: Card = {}
    for sheet in section:
        for place, (label, text) in enumerate(_pairs(sheet)):
            label = re.sub(r" #?\d+$", "", label.rstrip(":： "))
            if plain(label) in card and (heading(label).factor or len(label) < 4) and plain(label) != next(iter(card)):
                label = f"{label} after actions"
            elif plain(label) in card and (not place or plain(label) == next(iter(card))):
                yield card
                card = {}
            earlier = card.get(plain(label), ("", ""))[1]
            card[plain(label)] = label, f"{earlier}\n{text}".strip()
    yield card


def _is_about_a_failure(card: Card) -> bool:
    labels = [heading(label) for label, _ in card.values()]
    ratings = [heading(label) for label, text in card.values() if text and looks_like_a_rating(text)]
    rated = sum(bool(label.factor or label.has("effect") or len(label.text) == 1) for label in ratings)
    subjects = {label.subject for label in labels}
    return rated > 1 or (
        bool(subjects & {"mode", "failure", "hazard"}) and bool(rated or subjects & {"cause", "effect"})
    )


def _titled(card: Card, titles: list[str]) -> Card:
    """The heading gives the key and the name that the card lacks."""
    parts = _KEYED_TITLE.fullmatch(titles[0]) if titles else None
    subjects = {heading(label).subject for label, text in card.values() if not looks_like_a_rating(text)}
    if not parts:
        return card
    key = {"id": ("ID", parts[1])} if parts[1] and "key" not in subjects else {}
    label = "Section" if subjects & {"mode", "failure", "hazard"} else "Failure mode"
    return key | {plain(label): (label, parts[2])} | card


def with_ratings_apart(table: Table) -> Table:
    """Gives each factor a column of its own where one cell holds several, as in 9/3/7 or "Serious × Remote"."""
    assembly = None
    for column in table.columns:
        factors = _factors_in(column)
        if not factors:
            continue
        assembly = assembly or Assembly(table)
        role = "after" if column.marked_after else "rating"
        have = {(c.role, c.factor) for c in assembly.columns.values() if c.index != column.index}
        if any((role, factor) in have for factor in factors):
            continue
        assembly.columns[column.index].mean("ignore")
        for place, factor in enumerate(factors):
            name = doc.STANDARD_FACTORS[factor] + " after actions" * (role == "after")
            index = assembly.add_column(plain_title(name), role, factor)
            for row in range(table.header.end, len(table.sheet.rows)):
                parts = _split(table.sheet.cell(row, column.index))
                text = parts[place] if len(parts) >= len(factors) else table.sheet.cell(row, column.index)
                assembly.put(
                    row,
                    index,
                    text if len(parts) != 1 else f"{text} alone" * bool(text.strip("-–— ")),
                    origin(table, row, column.index),
                )
    return assembly.finished() if assembly else table


def _split(text: str) -> list[str]:
    """Without a result that follows, as in "3 × 4 = 12" or "Minor × Remote (Low)"."""
    return _PARTS.split(re.sub(r"\s*(=.*|(?<!\d\))\(\D*\))$", "", text[:200]))


def _factors_in(column: Column) -> list[str]:
    text = column.title.own.text
    inner = re.search(r"\(([^()]*[/×x*·][^()]*)\)", text)
    parts = [heading(part) for part in _PARTS.split(inner[1] if inner else text)]
    if not 1 < len(parts) < 5:
        return []
    by_letter = letter_factors({part.letter for part in parts}, {part.factor or "" for part in parts})
    found = (part.factor or by_letter.get(part.letter) or ("S" if part.has("effect") else "") for part in parts)
    factors = list(takewhile(bool, found))
    cells = [_split(cell)[: len(factors)] for cell in column.filled]
    fitting = sum(len(own) == len(factors) and all(map(looks_like_a_rating, own)) for own in cells)
    return factors if 1 < len(factors) == len(set(factors)) and 2 * fitting > len(cells) else []
