import json

import pytest

from fmeaweb.formats.sheets.files import open_sheets
from fmeaweb.formats.worksheet.headings import header_score
from tests.formats.messy import saved
from tests.formats.reading import WORKSHEETS, Read

MORE = WORKSHEETS / "more"
EXPECTED = json.loads((MORE / "expected.json").read_text())


def check(data, expected):
    read = Read(data)
    names = {mode.key: mode.name for mode in read.modes}
    products = [row[0] * row[1] if None not in row else 0 for row in read.ratings]
    found = {
        "shows": expected["shows"],
        "sod": read.sod,
        "names": read.names,
        "unranked": read.unranked,
        "items": [mode.item for mode in read.modes],
        "causes": [mode.cause for mode in read.modes],
        "effects": [mode.effect for mode in read.modes],
        "controls": [mode.controls for mode in read.modes],
        "actions": {names[action.failure_mode]: action.title for action in read.document.actions},
        "owners": [action.owner for action in read.document.actions],
        "sheet": read.reading.table.sheet.name,
        "first": read.names[products.index(max(products))],
    }
    assert {key: found[key] for key in expected} == expected
    assert not read.codes & {"row-repeated", "rpn-differs"}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_reads_as_expected(name):
    check((MORE / name).read_bytes(), EXPECTED[name])


@pytest.mark.parametrize("name", EXPECTED)
def test_and_so_it_does_in_another_format(name):
    sheets = open_sheets((MORE / name).read_bytes(), header_score)
    expected = {key: value for key, value in EXPECTED[name].items() if key != "sheet"}
    kinds = ["docx", "html", "pdf"][: 2 + ("korean" not in name and "japanese" not in name and "turkish" not in name)]
    *others, last = sheets
    kind = kinds[list(EXPECTED).index(name) % len(kinds)]
    check(saved(last.rows, kind, last.merged, first_sheets=[other.rows for other in others]), expected)
