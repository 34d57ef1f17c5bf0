"""Helpers to read and edit a worksheet through the API."""

import io

import openpyxl

_LINES = """Process FMEA
FMEA number:|PF-204|Core team: Quality, Welding||Key date|2027-03-01

Op. no|Process step|Function|Requirement|Failure mode|Local effect|End effect|S|Class|Cause|Prevention controls|O|\
Detection controls|D|RPN|Gauge|Recommended action|Responsibility|Target date|Status|Action taken|S|O|D|RPN
10|Welding|Join the bracket|Weld of 20 mm|Weld is porous|Scrap|Bracket breaks|9|CC|Damp wire|Dry store|4|\
Visual check|6|216|G-17|Add a wire heater|Welding lead|Q3|Closed|Heater fitted|9|2|6|108
||||||||CC|Gas flow too low|Flow alarm|2|X-ray of 1 in 50|4|72|G-18|None
20|Coating|Stop rust|60 µm|Coat too thin|Rework|Rust|5||Nozzle worn||3|Gauge check|TBD||||Paint shop

Approved by: Plant quality"""
PROCESS_SHEET = [line.split("|") for line in _LINES.splitlines()]


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book)


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


class Worksheet:
    """Cells are named by a row's key and a column's heading, with a ' for one after the actions."""

    def __init__(self, person, project):
        self.person, self.project = person, project

    @classmethod
    def imported(cls, person, data):
        return cls(
            person, f"projects/{person('POST', 'imports/', data if isinstance(data, bytes) else workbook(data))['id']}/"
        )

    def __call__(self, method, path, data=None, expect=None):
        return self.person(method, self.project + path, data, expect)

    def columns(self):
        columns = self("GET", "worksheet/")["columns"]
        return {c.get("heading", "") + "'" * c.get("meaning", "").startswith("after"): c["key"] for c in columns}

    def rows(self):
        return {row["key"]: row for row in self("GET", "worksheet/rows/")["rows"]}

    def read(self, key, *headings):
        cells, keys = self.rows()[key]["cells"], self.columns()
        return [cells.get(keys[heading], "") for heading in headings]

    def checks(self, key):
        return {check["code"] for check in self.rows()[key].get("checks", ())}

    def change(self, expect=None, query="", **change):
        return self("PATCH", f"worksheet/rows/{query}", change, expect)

    def type(self, key, texts, expect=None, **more):
        keys = self.columns()
        cells = [
            {"failure_mode": key, "column": keys[heading], "value": text, **more} for heading, text in texts.items()
        ]
        return self.change(expect, cells=cells)

    def form(self, query="", **how):
        return openpyxl.load_workbook(io.BytesIO(self("GET", f"export/form/{query}")), **how)


def shown_texts(sheet):
    hidden = {own.min for own in sheet.column_dimensions.values() if own.hidden}
    return [
        [cell.value for cell in row if cell.value is not None and cell.column not in hidden]
        for row in sheet.iter_rows()
    ]
