import io
import random
import zipfile

import openpyxl
import pypdf
import pytest
from PIL import Image

from engine import InputError
from tests.formats.messy import saved
from tests.formats.reading import WORKSHEETS, Read

ROWS = [["Failure mode", "S", "O", "D"], ["Leak", 8, 2, 5]]


def archive(**entries):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, content in entries.items():
            packed.writestr(name, content)
    return file.getvalue()


def with_cell(place, value):
    book = openpyxl.load_workbook(io.BytesIO(saved(ROWS, "xlsx")))
    book.active[place] = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def scanned():
    Image.new("L", (200, 100)).save(file := io.BytesIO(), "PDF")
    return file.getvalue()


def locked():
    writer = pypdf.PdfWriter(io.BytesIO(saved(ROWS, "pdf")))
    writer.encrypt("made up")
    writer.write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: b" \n", "empty"),
        (lambda: b"Name,Price,Stock\nBolt,3,7\nNut,2,9", "No FMEA was found"),
        (lambda: b"Dear all,\nthe meeting is at noon.", "No FMEA was found"),
        (lambda: b"Failure mode,S,O,D\n", "no failure mode below"),
        (lambda: b'Failure mode,S,O,D\n"Leak,8,2,5\nJam,3,3,3', "Row 2 opens a quotation mark"),
        (lambda: b"Failure mode,S,O,D\nLeak,bad,some,tricky", "No rating can be read"),
        (lambda: b"%PDF-1.7", "The PDF is damaged"),
        (lambda: random.Random(1).randbytes(5000), "neither a workbook nor text"),
        (lambda: (WORKSHEETS / "bad-cells.xlsx").read_bytes()[:3000], "damaged"),
        (lambda: saved(ROWS, "xls")[:1500], "damaged"),
        (lambda: archive(**{"xl/workbook.xml": "<"}), "damaged"),
        (lambda: archive(**{"word/document.xml": "<a/>"}), "The Word document is damaged"),
        (lambda: archive(**{"ppt/presentation.xml": "<a/>"}), "a presentation"),
        (lambda: b"<?xml version='1.0'?><Workbook/>", "This is XML"),
        (lambda: b"<html><p>Nothing here</html>", "The web page holds no table"),
        (lambda: b"<table><tr>" + b"<td colspan=1000>x" * 20, "too large"),
        (lambda: b"Sev,Occ,Det\n8,2,5", "No column of failure modes was found"),
        (scanned, "This is a scanned PDF"),
        (locked, "The PDF is protected by a password"),
        (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda: archive(**{"content.xml": "x", "META-INF/manifest.xml": "<encryption-data/>"}), "password"),
        (lambda: archive(**{"xl/workbook.xml": bytes(201 * 2**20)}), "limit of 200 MB"),
        (lambda: b"a,b\n" * 6_000_000, "limit of 20 MB"),
        (lambda: with_cell("XFD1048576", "x"), "too large"),
        (lambda: b"Failure mode,S,O,D\n" + b"Leak,8,2,5\n" * 10_001, "limit for a project is 10,000"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(make, reason):
    with pytest.raises(InputError, match=reason):
        Read(make())


def test_a_formula_is_never_worked_out():
    read = Read(with_cell("B2", "=4+4"))
    assert read.unranked == ["Leak"]
    assert "B2: The formula has no stored value" in read.notices


def test_a_wide_used_range_does_no_harm():
    assert Read(with_cell("ZZ40", "x")).sod == [[8, 2, 5]]
