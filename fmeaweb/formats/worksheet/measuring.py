"""Columns of amounts, such as euros or hours."""

import re
from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from engine import InputError
from engine.results import listed
from fmeaweb.document import schema as doc
from fmeaweb.document.written_amounts import (
    CURRENCY,
    Notation,
    amount_text,
    notation_of,
    plain_unit,
    read_amount,
    split_amount,
)
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.text import printable

LOGARITHMIC_FROM = 1000  # times the least amount
_IN_A_NAME = re.compile(r"(.*?) ?\[(.*): (-?[\d.e+-]+) to (-?[\d.e+-]+)(, log)?\]", re.DOTALL)


def name_with_measure(factor: doc.Factor) -> str:
    """For a heading of ours, from which `with_measure` gives the factor back."""
    name = factor.name or factor.key
    if not (own := factor.measure):
        return name
    return f"{name} [{own.unit}: {own.best:.15g} to {own.worst:.15g}{', log' * own.log}]"


def notation_in(table: Table, column: Column) -> Notation:
    if table.is_ours:
        return Notation(decimal_points=True)
    sheet = table.sheet
    return notation_of(list(column.filled), sheet.kind == "sheet" and not sheet.separator, sheet.separator == ";")


def _name_and_unit(column: Column) -> re.Match[str] | None:
    return re.fullmatch(r"(.*?)\s*[(\[](.{1,40})[)\]]", " ".join(column.title.written[:1]))


def with_measure(factor: doc.Factor, column: Column, table: Table, cells: Sequence[str], doubts: Doubts) -> doc.Factor:
    """The factor, measured if our own heading or the user says so."""
    if not factor.measure and (stated := _IN_A_NAME.fullmatch(factor.name)):
        measure = doc.Measure(stated[2][:40], float(stated[3]), float(stated[4]), bool(stated[5]))
        return replace(factor, name=stated[1], measure=measure)
    if factor.measure or not column.holds_amounts:
        return factor
    notation = notation_in(table, column)
    found = [own for cell in cells if (own := split_amount(cell[:80], notation))]
    if not found or not any(number for number, _ in found):
        raise InputError("columns", f"Column {column.label} holds no amounts.")
    named = _name_and_unit(column)
    unit = Counter(unit for _, unit in found).most_common(1)[0][0][:40] or (named[2] if named else "")
    found = [own for own in found if plain_unit(own[1][:40]) in ("", plain_unit(unit))]
    least, most = min(found)[0], max(found)[0]
    is_wide = least > 0 and most >= LOGARITHMIC_FROM * least
    measure = doc.Measure(unit, least if is_wide else min(0, least), max(most, 0) or float(not least), is_wide)
    span = f"from {amount_text(measure.best, unit)} (best) to {amount_text(measure.worst, unit)} (worst)"
    doubts.add(
        "range-guessed",
        f"Column {column.label} is measured {span}{', logarithmically' * is_wide}. Change that under Factors.",
    )
    return replace(factor, name=named[1] if named and factor.name == factor.key else factor.name, measure=measure)


def settle_the_currency(table: Table, document: doc.Document, known: str, doubts: Doubts) -> None:
    """Costs are added up as they stand, so they must all be in one. `known` is that of the project, if it has one."""
    for column in table.having("cost"):
        lines = (line[:80] for cell in column.filled for line in cell.splitlines())
        stated = [own[1] for line in lines if read_amount(line) is not None and (own := split_amount(line))]
        stated += [named[2]] if (named := _name_and_unit(column)) and CURRENCY.search(named[2]) else []
        units = list({plain_unit(unit): unit for unit in (known, *stated) if unit}.values())
        if len(units) > 1:
            reason = f"Costs are given in {listed(units)}. Nothing is converted, so a plan adds them up as they stand."
            doubts.add("currencies-differ", reason, f"Column {column.label}")
        elif units:
            document.settings = replace(document.effective_settings(), currency=printable(units[0])[:40])
