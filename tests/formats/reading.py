import csv
import io

import openpyxl

from fmeaweb.document.stages import stages_of
from fmeaweb.document.which_count import Timeline
from fmeaweb.formats.any_file import accepted, read_file
from fmeaweb.formats.worksheet.choices import Choices
from tests.cases import DATA

WORKSHEETS = DATA / "worksheets"


class Read:
    def __init__(self, data, **choices):
        self.reading = read_file(data.encode() if isinstance(data, str) else data, "file", Choices(**choices))
        self.document = accepted(self.reading)
        self.modes, pooled = self.document.failure_modes, stages_of(Timeline(self.document)).pooled_before()
        self.ratings = [[pooled.get((mode.key, f.key)) for f in self.document.factors] for mode in self.modes]
        self.sod = [row for row in self.ratings if None not in row]
        self.unranked = [mode.name for mode, row in zip(self.modes, self.ratings, strict=True) if None in row]
        self.names = [mode.name for mode in self.modes]
        self.experts = [expert.name for expert in self.document.experts]
        self.notices = " ".join(notice.message for notice in self.reading.doubts.notices)
        self.codes = {notice.code for notice in self.reading.doubts.notices}

    def after(self, field):
        labels = {mode.key: getattr(mode, field) for mode in self.modes}
        return {labels[rerating.failure_mode]: rerating.values for rerating in self.document.reratings}


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def exported(person, project, kind="worksheet"):
    return list(csv.DictReader(io.StringIO(person("GET", f"{project}export/{kind}/").decode("utf-8-sig"))))


def edited(data, sheet, **cells):
    book = openpyxl.load_workbook(io.BytesIO(data))
    for place, value in cells.items():
        book[sheet][place] = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def imported(person, data, query=""):
    return f"projects/{person('POST', f'imports/{query}', data, 201)['id']}/"
