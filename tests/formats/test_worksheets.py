import json
import random
from functools import cache

import pytest

import engine
from engine import InputError
from fmeaweb.document.panel import build_panel
from fmeaweb.document.which_count import count_answers
from fmeaweb.formats.sheets.files import open_sheets
from fmeaweb.formats.worksheet.headings import header_score
from tests.formats.messy import FORMATS, messy_table, saved
from tests.formats.reading import WORKSHEETS, Read

EXPECTED = json.loads((WORKSHEETS / "expected.json").read_text())


def check(data, expected):
    if "refused" in expected:
        with pytest.raises(InputError, match="B2: 100 is outside every scale"):
            Read(data)
        return
    read = Read(data)
    ranking = engine.analyse(build_panel(count_answers(read.document)), ["rpn"])["methods"]["rpn"]["ranking"]
    found = {
        "sod": read.sod,
        "names": read.names,
        "unranked": read.unranked,
        "experts": len(read.experts),
        "scale": read.document.scale,
        "first": ranking[0]["name"],
        "after_action": {name: list(values.values()) for name, values in read.after("name").items()},
        "notices_name": [cell for cell in expected.get("notices_name", ()) if f"{cell}:" in read.notices],
        "shows": expected["shows"],
    }
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize("name", EXPECTED)
def test_the_sample_worksheets_read_as_expected(name):
    check((WORKSHEETS / name).read_bytes(), EXPECTED[name])


@cache
def sample_sheet(name):
    return open_sheets((WORKSHEETS / name).read_bytes(), header_score)[-1]


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("name", EXPECTED)
def test_and_so_they_do_in_the_other_formats(name, kind):
    sheet = sample_sheet(name)
    check(saved(sheet.rows, kind, sheet.merged), EXPECTED[name])


def check_messy(seed, kind):
    table = messy_table(seed)
    encoding = random.Random(seed).choice(["utf-8", "utf-8-sig", "utf-16", "gb18030" if table.chinese else "cp1252"])
    cover = [[["FMEA", "Revision", 2]], [["Failure mode", "S", "O", "D"]]][: seed % 3]
    read = Read(saved(table.rows, kind, table.merged, encoding, cover))
    ranked = [(m.name, m.cause, *row) for m, row in zip(read.modes, read.ratings, strict=True) if None not in row]
    assert ranked == table.expected
    assert read.after("cause") == table.after
    assert all(name.startswith("SECTION") and name in read.notices for name in read.unranked)
    assert "rpn-differs" not in read.codes


@pytest.mark.parametrize("block", range(6))
def test_the_kinds_of_mess_combined_at_random(block):
    for seed in range(60 * block, 60 * block + 60):
        check_messy(seed, FORMATS[seed % 3 if seed % 60 < 9 else 3 + seed % 3])


@pytest.mark.parametrize(
    ("text", "experts", "sod"),
    [
        ("Failure mode,S1,S2,O1,O2,D1,D2\nLeak,8,6,2,4,5,5", ["1", "2"], [7, 3, 5]),
        ("Failure mode,S (QA),O (QA),D (QA),S (Ops),O (Ops),D (Ops)\nLeak,8,2,5,6,4,5", ["QA", "Ops"], [7, 3, 5]),
        (",Expert 1,,,Expert 2,,\nFailure mode,S,O,D,S,O,D\nLeak,8,2,5,6,4,5", ["Expert 1", "Expert 2"], [7, 3, 5]),
        (
            "Failure mode,Severity,,,Occurrence,,,Detection,,\n,A,B,Mean,A,B,Mean,A,B,Mean\nLeak,8,6,7,2,4,3,5,5,5",
            ["A", "B"],
            [7, 3, 5],
        ),
        ("Failure mode,S,,O,,D,\n,1,2,1,2,1,2\nLeak,8,6,2,4,5,5", ["1", "2"], [7, 3, 5]),
        ("Failure mode,S,,O,,D,\n,E1,E2,E1,E2,E1,E2\nLeak,8,6,2,4,5,5", ["E1", "E2"], [7, 3, 5]),
        ("Failure mode,S_E1,S_E2,O_E1,O_E2,D_E1,D_E2\nLeak,8,6,2,4,5,5", ["E1", "E2"], [7, 3, 5]),
        ("Failure mode,Rater,S,O,D\nLeak,QA,8,2,5\n,Ops,6,4,", ["QA", "Ops"], [7, 3, 5]),
        ("Failure mode,S1,O1,D1,RPN1,Action,S2,O2,D2,RPN2\nLeak,8,2,5,80,Fix,8,1,2,16", ["Team"], [8, 2, 5]),
        ("Failure mode,New S,New O,New D,Initial S,Initial O,Initial D\nLeak,8,1,2,8,2,5", ["Team"], [8, 2, 5]),
        ("Failure mode,Sev,Occ,Det\nLeak,7 - Major,Remote (2),10 = Cannot", ["Team"], [7, 2, 10]),
        ("Failure mode,S,O,D,E\nLeak,8,2,5,3", ["Team"], [8, 2, 5, 3]),
        ("Hazard,Impact,Likelihood,Risk\nLeak,8,2,16", ["Team"], [8, 2]),
        ("Failure mode,Failure rate,Probability,Severity,Detection\nLeak,1e-6,2,8,5", ["Team"], [8, 2, 5]),
        ("A,B,Failure mode,S,O,D\n1,2,Leak,8,2,5", ["Team"], [8, 2, 5]),
        (
            "Potential,,,\nFailure,Severity,Occurrence,Detection\nMode,(1-10),(1-10),(1-10)\nLeak,8,2,5",
            ["Team"],
            [8, 2, 5],
        ),
        ("Failure mode,Severity,Occurrence,Detection\n1,2,3,4\nLeak,8,2,5", ["Team"], [8, 2, 5]),
        (
            "Failure mode,S,O,D\nWhat fails?,How bad is it for the customer?,How often?,1-10\nLeak,8,2,5",
            ["Team"],
            [8, 2, 5],
        ),
        ("Failure mode,S,O,D\nLeak,8,2,5\nAverage,8,2,5", ["Team"], [8, 2, 5]),
        ("Failure mode,S,O,D\nLeak,8,2,5\n\nSeverity,1,No effect\n,10,Hazardous\nOther,1,", ["Team"], [8, 2, 5]),
        ("Failure analysis,,Risk analysis,,\nNo.,Failure,S,O,D\n1,Leak,8,2,5", ["Team"], [8, 2, 5]),
        ("Failure mode,S (safety),S (cost),S max,O,D,RPN\nLeak,3,8,8,2,5,80", ["Team"], [8, 2, 5]),
        ("Failure mode,Severity,,Occurrence,,Detection,\nLeak,High,8,Low,2,Moderate,5", ["Team"], [8, 2, 5]),
        ("Failure mode,Frequency (a year),Severity,Occurrence,Detection\nLeak,3,8,2,5", ["Team"], [8, 2, 5]),
        ("Failure mode,Severity category,Likelihood,Consequence,Detection\nLeak,1,2,8,5", ["Team"], [8, 2, 5]),
        ("Failure mode,Impact,Severity,Occurrence,Detection\nLeak,1,8,2,5", ["Team"], [8, 2, 5]),
        ("Failure mode,S,P,D\nLeak,S8,P2,D5", ["Team"], [8, 2, 5]),
        ("Failure mode,S,O,D\nLeak,8,2,5\n\nKey\nHigh,10,10,10", ["Team"], [8, 2, 5]),
        (
            "Failure mode,S,O,D\nName it,1 = none 10 = worst,1 = never 10 = always,1 = sure 10 = never\nLeak,8,2,5",
            ["Team"],
            [8, 2, 5],
        ),
        (
            "Your name,Failure mode,How severe?,How often?,How hard to detect?\nA,Leak,8,2,5\nB,Leak,6,4,5",
            ["A", "B"],
            [7, 3, 5],
        ),
        ("| Failure mode | S | O | D |\n|---|--:|--:|--:|\n| Leak | 8 | 2 | 5 |", ["Team"], [8, 2, 5]),
    ],
)
def test_other_layouts(text, experts, sod):
    read = Read(text)
    assert (read.names, read.experts, read.sod) == (["Leak"], experts, [sod])


@pytest.mark.parametrize(
    "cell", ["2-Oct", "Oct-2", "3-4", "7/10", "5 or 6", "0", "11", "80%", "nan", "1e999", "TRUE", "?"]
)
def test_a_doubtful_rating_is_named_and_never_guessed(cell):
    read = Read(f"Failure mode,S,O,D\nLeak,8,2,5\nCrack,{cell},3,3\nJam,4,4,4")
    assert read.unranked == ["Crack"]
    assert "B3: " in read.notices


def test_an_error_value_is_not_read_as_the_rating_above():
    rows = [["Failure mode", "Cause", "S", "O", "D"], ["Leak", "Wear", 8, 2, 5], ["", "Heat", "#REF!", 3, 3]]
    assert Read(saved(rows, "xlsx")).sod == [[8, 2, 5]]


def test_a_row_that_an_unquoted_comma_shifts_is_not_ranked():
    read = Read("Failure mode,S,O,D\nLeak,8,2,5\nCrack,7,5,3,3")
    assert (read.unranked, read.codes) == (["Crack"], {"row-too-long"})


def test_ratings_under_no_heading_and_a_misspelt_row_are_doubted():
    assert "Column C seems to hold ratings" in Read("Failure mode,S,,O,D\nLeak,8,6,2,5").notices
    assert (
        "B2 and B3: Half"
        in Read("Rater,Failure mode,S,O,D\nA,Leak,8,2,5\nB,Leek,8,2,5\nA,Jam,1,1,1\nB,Jam,1,1,1").notices
    )


def test_a_stray_byte_does_not_spoil_the_rest():
    assert Read("Failure mode,S,O,D\nFüße übergroß,8,2,5\n".encode() + b"\xe9,1,1,1").names[0] == "Füße übergroß"


def test_a_merged_title_over_numbered_details_is_no_header():
    rows = [["Potential Failure Mode and Effects Analysis"], ["Number", 14, "Page", 1, "of", 1], []]
    rows += [["Step", "Failure mode", "S", "O", "D", "RPN"], ["Fill", "Leak", 8, 2, 5, 80], ["Cap", "Jam", 3, 3, 3, 27]]
    assert Read(saved(rows, "xlsx", [(0, 0, 0, 5)])).names == ["Leak", "Jam"]


@pytest.mark.parametrize(
    "text",
    [
        "Failure mode,Stage,S,O,D\nLeak,Initial,8,2,5\n,Residual,8,1,5\nJam,Initial,3,3,3\n,Residual,3,3,1",
        "Failure mode,S,O,D\nLeak,8,2,5\nJam,3,3,3\n\nAfter the actions\nFailure mode,S,O,D\nLeak,8,1,5\nJam,3,3,1",
    ],
)
def test_later_ratings_in_rows_of_their_own_are_not_ranked(text):
    read = Read(text)
    assert (read.sod, [list(v.values()) for v in read.after("name").values()]) == (
        [[8, 2, 5], [3, 3, 3]],
        [[8, 1, 5], [3, 3, 1]],
    )


def test_several_effects_of_one_cause_take_the_worst_severity():
    rows = [["Effect", "S", "Failure mode", "Cause", "O", "D"], ["Scrap", 4, "Leak", "Wear", 2, 5], ["Injury", 9]]
    read = Read(saved(rows, "xlsx", [(1, column, 2, column) for column in range(2, 6)]))
    assert (read.sod, read.modes[0].effect, read.codes) == ([[9, 2, 5]], "Scrap\nInjury", {"two-ratings"})


def test_a_repeated_row_and_an_example_are_ranked_but_named():
    read = Read("Failure mode,S,O,D\nExample: no cash,8,5,5\nLeak,8,2,5\nLeak,8,3,5")
    assert (len(read.sod), read.codes) == (3, {"example", "row-repeated"})


def test_a_wrapped_name_is_joined_and_a_summary_below_is_left_out():
    read = Read("Failure mode,S,O,D\nHose slips from,8,2,5\nthe port\nFailure mode,RPN\nHose,80")
    assert (read.names, read.sod) == (["Hose slips from the port"], [[8, 2, 5]])


def test_the_frequency_of_a_task_is_no_rating_after_actions():
    assert Read("What could go wrong?,S,O,D,Task,Frequency (months)\nLeak,8,2,5,Inspect,6").after("name") == {}


def test_unknown_headings_are_found_by_their_product_and_doubted():
    read = Read("Vika;Vakavuus;Yleisyys;Luokka;Havaittavuus;Tulo\nVuoto;8;2;1;5;80\nMurtuma;7;3;2;3;63")
    assert (read.names, read.sod) == (["Vuoto", "Murtuma"], [[8, 2, 5], [7, 3, 3]])
    assert {"columns-guessed", "name-guessed"} <= read.codes


def test_a_second_table_is_not_read_with_the_first_ones_columns():
    read = Read("Failure mode,S,O,D\nLeak,8,2,5\nFailure mode,S,O,D\nJam,3,3,3\n\nFailure mode,D,S,O\nCrack,1,9,4")
    assert (read.sod, "A6: Another table" in read.notices) == ([[8, 2, 5], [3, 3, 3]], True)


def test_a_list_with_no_ratings_starts_a_project():
    read = Read("Failure mode\nPump failure\nSeal leaks, badly\n")
    assert (read.names, read.experts, read.codes) == (["Pump failure", "Seal leaks, badly"], [], {"no-ratings"})


def test_the_first_filled_sheet_is_read_and_the_others_are_named():
    data = saved(
        [["Failure mode", "S", "O", "D"], ["Jam", 3, 3, 3]],
        "xlsx",
        first_sheets=[[["FM", "S", "O", "D"], ["Leak", 8, 2, 5]]],
    )
    assert (Read(data).names, "Also filled: “Line”" in Read(data).notices) == (["Leak"], True)
    assert Read(data, sheet="line").names == ["Jam"]


def test_choices_take_the_place_of_guesses():
    assert Read("Failure mode,S,O,D,X\nLeak,8,2,5,3", columns={"E": "severity"}).sod == [[3, 2, 5]]
    columns = {"A": "failure-mode", "B": "D", "C": "severity", "D": "cost"}
    read = Read("Leak,4,2,5\nJam,1,1,1", header_row=0, columns=columns, scale="1-5")
    assert (read.sod, read.document.scale) == ([[2, 4, 5], [1, 1, 1]], "1-5")
    with pytest.raises(InputError, match="Columns B and C both mean severity"):
        Read("Failure mode,S,O,D\nLeak,8,2,5", columns={"B": "severity", "C": "severity"})


def test_a_short_scale_is_taken_from_the_headings_or_doubted():
    assert Read("Failure mode,S (1-5),O (1-5),D (1-5)\nLeak,4,2,5").document.scale == "1-5"
    assert "scale-shorter" in Read((WORKSHEETS / "french-1-4.csv").read_bytes()).codes


def test_actions_come_with_their_owner_date_and_status():
    header = "Failure mode,S,O,D,Recommended action,Responsible,Target date,Actions taken\n"
    first, second = Read(
        header + "Leak,8,2,5,Add seal,QA,31.01.2027,Fitted\nJam,3,3,3,Guard,,03/04/2027,\nWear,2,2,2,None,,,"
    ).document.actions
    assert (first.title, first.owner, str(first.due), first.status) == ("Add seal", "QA", "2027-01-31", "done")
    assert (second.due, second.notes, second.status) == (None, "Due: 03/04/2027", "open")
