import random
import socket

import pytest

from tests.formats import documents
from tests.formats.messy import messy_table, saved
from tests.formats.reading import Read
from tests.formats.test_worksheets import check_messy

HEADER = ["No", "Item", "Failure mode", "Effect", "S", "Cause", "O", "D", "RPN"]
FILLER = ("the", "belt", "housing", "slowly", "under", "load", "wears", "at", "bearing", "in", "frost")


def long_table(seed, count=24):
    chance = random.Random(seed)

    def text(start):
        return " ".join([start, *chance.choices(FILLER, k=chance.randint(0, 12))])

    ratings = [[chance.randint(1, 10) for _ in "SOD"] for _ in range(count)]
    return [
        [n, "Drive", text(f"Slip{n}"), text("Stop"), s, text("Wear"), o, d, s * o * d]
        for n, (s, o, d) in enumerate(ratings, 1)
    ]


def assert_read(data, rows):
    read = Read(data)
    found = [[m.item, m.name, m.effect, m.cause, *own] for m, own in zip(read.modes, read.ratings, strict=True)]
    assert found == [[*row[1:4], row[5], row[4], *row[6:8]] for row in rows]


@pytest.mark.parametrize("kind", documents.WRITERS)
def test_the_kinds_of_mess_combined_in_documents(kind):
    seeds = [seed for seed in range(1000, 1100) if kind != "pdf" or not messy_table(seed).chinese]
    for seed in seeds[: 6 if kind in ("pdf", "docx") else 10]:
        check_messy(seed, kind)


@pytest.mark.parametrize(
    "look",
    [
        {"repeat": 1},
        {"repeat": 0, "align": "MIDDLE"},
        {"repeat": 1, "splitInRow": 1, "splitByRow": 0},
        {"repeat": 1, "lines": "LINEBELOW", "align": "MIDDLE"},
        {"repeat": 0, "lines": None},
        {"repeat": 1, "lines": None, "align": "MIDDLE"},
    ],
    ids=str,
)
def test_a_table_that_runs_over_the_pages_of_a_pdf(look):
    rows = long_table(len(str(look)))
    tables = [("Changes", [["Date", "Who", "What"], ["May", "QA", "First"]], ()), ("Line", [HEADER, *rows], ())]
    assert_read(documents.pdf(tables, height=330, width=80, **look), rows)


def test_a_word_table_goes_on_in_the_next_without_a_header():
    rows = long_table(1, 6)
    assert_read(documents.word([("Line", [HEADER, *rows[:3]], ()), ("Line", rows[3:], ())]), rows)


@pytest.mark.parametrize("kind", ["markdown", "html", "docx", "pdf", "xlsx"])
def test_tables_with_the_same_columns_are_read_as_one_by_choice(kind):
    first = [["Failure mode", "S", "O", "D"], ["Leak", 8, 2, 5]]
    data = saved(
        [["Failure mode", "O", "S", "D", "Notes"], ["Jam", 3, "x", 4, "New"], ["Rust", 3, 7, 4]],
        kind,
        first_sheets=[first],
    )
    together = Read(data, all_sheets=True)
    assert (together.names, together.sod) == (["Leak", "Jam", "Rust"], [[8, 2, 5], [7, 3, 4]])
    assert [mode.item for mode in together.modes] == ["Other 0", "Line", "Line"]
    assert together.notices.startswith("Line!C2: “x”" if kind == "xlsx" else "Table 2!C2: “x”")
    assert len(Read(data).names) == (1 if kind == "xlsx" else 3)
    assert len(Read(data, all_sheets=False).names) < 3
    assert Read(data, sheet="Line").names == ["Jam", "Rust"]


STEPS = """
## Risks
| ID | Failure mode | S | O |
|-|-|-|-|
| R-1 | Leak | 8 | 2 |
| R-2 | Jam | 3 | 4 |
| R-3 | Rust | 3 | 3 |
"""


def test_steps_are_joined_by_their_keys_and_a_summary_adds_no_rows():
    read = Read(
        STEPS + "## Top\n| Rank | Failure mode | S | O |\n|-|-|-|-|\n| 1 | Leak | 8 | 2 |\n"
        "## Plan\n| ID | Action |\n|-|-|\n| R-2 | Guard |\n| R-3 | Paint |\n| R-9 | Lost |\n"
        "## After the actions\n| ID | Failure mode | S | O |\n|-|-|-|-|\n| R-2 | Jam | 3 | 1 |"
    )
    assert read.sod == [[8, 2], [3, 4], [3, 3]]
    assert [(action.failure_mode, action.title) for action in read.document.actions] == [
        ("R-2", "Guard"),
        ("R-3", "Paint"),
    ]
    assert read.after("name") == {"Jam": {"S": 3, "O": 1}}
    assert "Table 3!A4: “R-9” is in no row" in read.notices


def test_a_joined_step_keeps_each_experts_ratings_apart():
    headings = [f"{factor} Expert {expert}" for expert in "123" for factor in "SO"]
    ratings = (
        f"## Ratings\n| ID | Failure mode | {' | '.join(headings)} |\n{'|-' * 8}|\n"
        "| R-1 | Leak | 8 | 2 | 6 | 5 | 9 | 3 |\n| R-2 | Jam | 3 | 4 | 2 | 7 | 5 | 1 |\n"
    )
    causes = "## Causes\n| ID | Failure mode | Cause | Effect |\n|-|-|-|-|\n| R-1 | Leak | Wear | Spill |\n| R-2 | Jam | Dust | Stop |\n"
    document = Read(causes + ratings).document
    assert [mode.cause for mode in document.failure_modes] == ["Wear", "Dust"]
    assert [expert.name for expert in document.experts] == ["Expert 1", "Expert 2", "Expert 3"]
    assert [rating.value for rating in document.ratings] == [8, 2, 6, 5, 9, 3, 3, 4, 2, 7, 5, 1]


def test_a_joined_step_keeps_the_comments_and_confidences_of_its_ratings():
    causes = "## Causes\n| ID | Failure mode | Cause | Effect |\n|-|-|-|-|\n| R-1 | Leak | Wear | Spill |\n| R-2 | Jam | Dust | Stop |\n"
    ratings = (
        "## Ratings\n| ID | Failure mode | S | S comment | O | O confidence |\n|-|-|-|-|-|-|\n"
        "| R-1 | Leak | 8 | Slippery | 2 | High |\n| R-2 | Jam | 3 | Brief | 4 | Low |\n"
    )
    found = [(own.value, own.comment, own.confidence) for own in Read(causes + ratings).document.ratings]
    assert found == [(8, "Slippery", None), (2, "", "H"), (3, "Brief", None), (4, "", "L")]


def test_a_step_that_contradicts_another_is_named_and_two_ratings_are_never_guessed():
    header = "## Rated\n| Failure mode | S | O | D |\n|-|-|-|-|\n"
    first = "| Failure mode | Cause | Severity |\n|-|-|-|\n| Leak | Wear | 8 |\n| Jam | Dust | 3 |\n"
    assert (
        "Table 1!C2 says 8, which is used, but Table 2!B2 says 7"
        in Read(f"{first}{header}| Leak | 7 | 2 | 5 |\n| Jam | 3 | 3 | 3 |").notices
    )
    read = Read(f"{first}{header}| Leak | 8 | 2 | 5 |\n| Leak | 8 | 6 | 5 |\n| Jam | 3 | 3 | 3 |")
    assert read.sod == [[8, 2, 5], [8, 6, 5], [3, 3, 3]]


def test_two_revisions_in_a_workbook_are_not_joined():
    old = [["Failure mode", "Cause", "S", "O", "D"], ["Leak", "Wear", 8, 2, 5]]
    new = [["Failure mode", "Cause", "S", "O", "D", "Action"], ["Leak", "Wear", 8, 1, 5, "Seal"]]
    read = Read(saved(new, "xlsx", first_sheets=[old]))
    assert (read.sod, read.document.actions) == ([[8, 2, 5]], [])


@pytest.mark.parametrize(
    "text",
    [
        "### FM-1: Leak\n- **Cause:** Wear\n- **Severity:** 8\n- **Occurrence:** 2\n- **Detection:** 5\n\n"
        "### FM-2: Jam\n**Cause**: Dust\n\n**Severity:** 3 | **Occurrence:** 4 | **Detection:** 6",
        "## Leak\nCause: Wear\n| S | O | D |\n|-|-|-|\n| 8 | 2 | 5 |\n## Jam\nCause: Dust\n| S | O | D |\n|-|-|-|\n| 3 | 4 | 6 |",
        "| Failure mode | Leak | Jam |\n|-|-|-|\n| Cause | Wear | Dust |\n| Severity | 8 | 3 |\n| Occurrence | 2 | 4 |\n| Detection | 5 | 6 |",
        "Failure mode,Leak,Jam\nCause,Wear,Dust\nSeverity,8,3\nOccurrence,2,4\nDetection,5,6",
        "Failure mode,Cause,S/O/D\nLeak,Wear,8/2/5\nJam,Dust,3 / 4 / 6",
        "Failure mode,Cause,S·O·D\nLeak,Wear,8·2·5\nJam,Dust,3·4·6",
        "Title,Scenario,Threat,S,O,D\nLeak,Wear,Water,8,2,5\nJam,Dust,Wind,3,4,6",
        "|Hazard|Sequence of events|S|O|D|\n|-|-|-|-|-|\n|Leak|Wear|8|2|5|\n\n|Hazard|Sequence|S|O|D|\n|-|-|-|-|-|\n|Jam|Dust|3|4|6|",
        "Failure mode,Cause,RPN (O×S×D)\nLeak,Wear,2×8×5 = 80\nJam,Dust,4x3x6",
        "```\n┌──────────────┬───────┬───┬───┬───┐\n│ Failure mode │ Cause │ S │ O │ D │\n├──────────────┼───────┼───┼───┼───┤\n"
        "│ Leak │ Wear │ 8 │ 2 │ 5 │\n│ Jam │ Dust │ 3 │ 4 │ 6 │\n└──────────────┴───────┴───┴───┴───┘\n```",
        "Text\n    Failure mode | Cause | S | O | D\n    --|--|--\n    [Leak](a.md) | *Wear* | ~~9~~ 8 | `2` | 🔴 5\n    Jam | Dust | 3 | 4 → 1 | 6",
        "<table><tr><td><table><tr><th>Failure mode<th>Cause<th>S<th>O<th>D<tr><td>Leak<td>Wear<td><input value=8><td>2<td>5"
        "<tr><td>Jam<script>x</script><td>Dust<td>3<td><select><option>1<option selected>4</select><td>6</table></table>",
    ],
)
def test_other_shapes(text):
    read = Read(text)
    assert (read.names, [mode.cause for mode in read.modes]) == (["Leak", "Jam"], ["Wear", "Dust"])
    assert read.sod == [[8, 2, 5], [3, 4, 6]]


def test_marks_in_a_cell_never_change_a_number_or_hide_text():
    header = "| Failure mode | S | O | D |\n|-|-|-|-|\n"
    read = Read(header + "| No <id> if a < b | 8 | 2 | 5 |\n| Jam | 1<sup>0</sup> | 2 | 2 |\n| On | off | 3 | 3 | 3 |")
    assert (read.names[0], read.unranked) == ("No <id> if a < b", ["Jam", "On"])
    assert "row-too-long" in read.codes


def test_a_document_gives_its_own_header_fields():
    read = Read("# Pump\n**Prepared by:** QA\n\nNote: any prose\n" + STEPS)
    assert [(field.label, field.value) for field in read.document.worksheet.header] == [("Prepared by", "QA")]


def test_nothing_that_a_file_links_to_is_fetched():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        link = f"http://127.0.0.1:{server.getsockname()[1]}/x"
        links = f'<img src="{link}"><iframe src="{link}"></iframe><link rel="stylesheet" href="{link}">'
        assert Read(f"![a]({link})\n\n{links}\n{STEPS}").sod
        assert Read(saved([HEADER, *long_table(1, 2)], "html") + links.encode()).sod
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_step_with_several_causes_for_a_failure_mode_makes_a_row_of_each():
    failures = [["ID", "Failure mode", "Severity"], [1, "Leak", 4], [2, "Jam", 6]]
    causes = [["ID", "Cause", "Occurrence"], [1, "Seal", 3], [1, "Bolt", 5], [2, "Dirt", 7]]
    controls = [["ID", "Cause", "Detection"], [1, "Bolt", 2], [1, "Seal", 8], [2, "Dirt", 3]]
    read = Read(saved(controls, "xlsx", first_sheets=[failures, causes]))
    assert ([mode.cause for mode in read.modes], read.sod) == (
        ["Seal", "Bolt", "Dirt"],
        [[4, 3, 8], [4, 5, 2], [6, 7, 3]],
    )


def test_a_struck_row_and_hidden_text_are_left_out():
    read = Read(
        '|Failure mode|S|O|D|\n|-|-|-|-|\n|~~Old~~|~~9~~|~~9~~|~~9~~|\n|Leak|<span style="display:none">0</span>8|2|5|'
    )
    assert (read.sod, "“Old 9 9 9” is struck through" in read.notices) == ([[8, 2, 5]], True)


def test_a_pdf_with_borders_between_the_columns_of_every_other_row():
    rows = long_table(3, 6)
    lines = [("GRID" if row % 2 else "BOX", (0, row), (-1, row), 0.5, "black") for row in range(7)]
    assert_read(documents.pdf([("Line", [HEADER, *rows], ())], lines=None, more_lines=lines, width=80), rows)


def test_a_pdf_with_merged_cells_and_only_horizontal_rules():
    rows = long_table(4, 6)
    shown = [list(row) for row in rows]
    rows[3][1:5], shown[3][1:5] = rows[2][1:5], [""] * 4
    merged = [(3, column, 4, column) for column in range(1, 5)]
    lines = [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")]
    assert_read(
        documents.pdf([("Line", [HEADER, *shown], merged)], lines=None, more_lines=lines, width=80, align="MIDDLE"),
        rows,
    )
