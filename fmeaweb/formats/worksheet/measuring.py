"""Columns of amounts, such as euros or hours."""

import re
from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import amount_text, split_amount, uses_decimal_commas
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.table import Table

LOGARITHMIC_FROM = 1000  # times the least amount
_IN_A_NAME = re.compile(r"(.*?) ?\[(.*): (-?[\d.e+-]+) to (-?[\d.e+-]+)(, log)?\]", re.DOTALL)


def name_with_measure(factor: doc.Factor) -> str:
    """For a heading of ours, from which `with_measure` gives the factor back."""
    name = factor.name or factor.key
    if not (own := factor.measure):
        return name
    return f"{name} [{own.unit}: {own.best:.15g} to {own.worst:.15g}{', log' * own.log}]"


def has_decimal_commas(table: Table, column: Column) -> bool:
    return not table.is_ours and (table.sheet.separator == ";" or uses_decimal_commas(column.filled))


def with_measure(factor: doc.Factor, column: Column, table: Table, cells: Sequence[str], doubts: Doubts) -> doc.Factor:
    """The factor, measured if our own heading or the user says so."""
    if not factor.measure and (stated := _IN_A_NAME.fullmatch(factor.name)):
        measure = doc.Measure(stated[2][:40], float(stated[3]), float(stated[4]), bool(stated[5]))
        return replace(factor, name=stated[1], measure=measure)
    if factor.measure or not column.holds_amounts:
        return factor
    found = [own for cell in cells if (own := split_amount(cell[:80], has_decimal_commas(table, column)))]
    if not found or not any(number for number, _ in found):
        raise InputError("columns", f"Column {column.label} holds no amounts.")
    named = re.fullmatch(r"(.*?)\s*[(\[](.{1,40})[)\]]", column.title.own.text)
    unit = Counter(unit for _, unit in found).most_common(1)[0][0][:40] or (named[2] if named else "")
    least, most = min(found)[0], max(found)[0]
    is_wide = least > 0 and most >= LOGARITHMIC_FROM * least
    measure = doc.Measure(unit, least if is_wide else min(0, least), max(most, 0), is_wide)
    span = f"from {amount_text(measure.best, unit)} (best) to {amount_text(measure.worst, unit)} (worst)"
    doubts.add(
        "range-guessed",
        f"Column {column.label} is measured {span}{', logarithmically' * is_wide}. Change that under Factors.",
    )
    return replace(factor, name=named[1] if named and factor.name == factor.key else factor.name, measure=measure)
