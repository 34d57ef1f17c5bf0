import random

import pytest

from engine import InputError
from engine.scales import SCALES
from tests.formats.messy import saved
from tests.formats.reading import Read, imported

LADDERS = {
    "S": [
        "Low|Medium|High|Critical", "Negligible|Marginal|Critical|Catastrophic", "Minor|Moderate|Major|Catastrophic",
        "Insignificant|Minor|Moderate|Major|Severe", "Negligible|Minor|Serious|Critical|Catastrophic", "L|M|H",
        "IV|III|II|I", "4 - Negligible|3 - Marginal|2 - Critical|1 - Catastrophic", "gering|mittel|hoch|sehr hoch",
        "低|中|高", "S1|S2|S3|S4", "🟢 Low|Low-Medium|🟡 Medium|High: people get hurt", "Minor|Major|Critical",
        "B|M|A", "L|M|H|C",
        "D (Minor)|C (Major)|B (Hazardous)|A (Catastrophic)", "Very low|Low|Medium|High|Very high|Critical",
    ],
    "O": [
        "Rare|Unlikely|Possible|Likely|Almost certain", "Improbable|Remote|Occasional|Probable|Frequent", "E|D|C|B|A",
        "A - Rare|B - Possible|C - Likely", "Low|Medium|High", "1|2|3|4|5", "düşük|orta|yüksek", "L|M|H", "2|5|9",
        "P-A (Improbable)|P-B (Remote)|P-C (Frequent)",
    ],
}  # fmt: skip


def table(*columns, header="Failure mode,Severity,Likelihood"):
    rows = zip(*(column.split("|") for column in columns), strict=True)
    return "\n".join([header, *(",".join([f"Row {n}", *row]) for n, row in enumerate(rows))])


def labels(read, place=0):
    return {term: own.label for term, own in read.document.factors[place].terms.items()}


@pytest.mark.parametrize("severities", LADDERS["S"])
def test_any_two_ladders_keep_their_order(severities):
    for occurrences in LADDERS["O"]:
        chance = random.Random(severities + occurrences)
        ladders = [severities.split("|"), occurrences.split("|")]
        steps = [[n % len(ladder) for ladder in ladders] for n in chance.sample(range(6), 6)]
        rows = [[f"Fault {n}", ladders[0][s], ladders[1][o]] for n, (s, o) in enumerate(steps)]
        read = Read(saved([["Risk", chance.choice(["Severity", "Impact"]), "Likelihood"], *rows], "csv"))
        assert not read.unranked, (occurrences, read.notices)
        terms = SCALES[read.document.scale].terms
        for place in (0, 1):
            numbers = [terms.index(row[place]) if isinstance(row[place], str) else row[place] for row in read.sod]
            assert [sorted(set(numbers)).index(n) for n in numbers] == [row[place] for row in steps], occurrences


def test_the_words_become_the_projects_wording():
    read = Read(table("Negligible|Serious|Catastrophic", "Rare|Likely|Possible"))
    assert (read.document.scale, read.sod) == ("1-5", [[1, 1], [3, 4], [5, 3]])
    assert labels(read) == {"1": "Negligible", "3": "Serious", "5": "Catastrophic"}
    assert labels(read, 1) == {"1": "Rare", "3": "Possible", "4": "Likely"}


def test_a_column_in_which_1_is_the_worst_is_turned_round_with_its_later_ratings():
    text = table(
        "1 - Catastrophic|4 - Negligible", "2|3", "2|4", header="Failure mode,Severity,Occurrence,New severity"
    )
    read = Read(text)
    assert (read.sod, read.after("name")) == ([[4, 2], [1, 3]], {"Row 0": {"S": 3}})
    assert "1 is the worst, so it is turned round: 4 as 1 and 1 as 4" in read.notices
    assert labels(read) == {"1": "Negligible", "4": "Catastrophic"}
    assert Read(text, reverse={"B": False}).sod == [[1, 2], [4, 3]]
    assert Read(table("1|5|2", "1|2|3"), reverse={"B": True}).sod == [[5, 1], [1, 2], [4, 3]]


@pytest.mark.parametrize(
    ("legend", "severities", "expected"),
    [
        ("## Severity\n| Rating | Meaning |\n|-|-|\n| 1 | Catastrophic |\n| 2 | Major |\n| 3 | Minor |", "1|3", [3, 1]),
        ("Severity: 1 = worst, 5 = least", "1|4", [5, 2]),
        ("Severity: I = negligible, II = minor, III = major, IV = catastrophic", "I|III", [1, 3]),
        ("Severity is rated from 1 (catastrophic) to 4 (negligible).", "1|4", [4, 1]),
        ("## Severity\n- 1: Catastrophic\n- 2: Critical\n- 3: Marginal", "1|3", [3, 1]),
        ("Severity: Low = 1, Medium = 5, High = 10\n\nOccurrence: Low = 1, High = 3", "Low|High", [1, 10]),
        ("Severity is scored Low = 1, High = 9. Occurrence is scored Low = 1, High = 3.", "Low|High", [1, 9]),
        ("Impact: Low (2), Medium (4), High (8)", "Low|High", [2, 8]),
        ("## Priority\n| Rating | Meaning |\n|-|-|\n| 1 | High |\n| 2 | Medium |\n| 3 | Low |", "1|3", [1, 3]),
    ],
)
def test_a_legend_beside_the_table_decides(legend, severities, expected):
    rows = "".join(f"| Row {n} | {cell} | 2 |\n" for n, cell in enumerate(severities.split("|")))
    read = Read(f"{legend}\n\n## FMEA\n| Failure mode | Severity | Occurrence |\n|-|-|-|\n{rows}")
    assert [row[0] for row in read.sod] == expected


def test_letters_with_no_legend_are_doubted_and_detection_follows_its_words():
    assert "letters-guessed" in Read(table("I|III", "A|D")).codes
    header = "Failure mode,Severity,Likelihood,"
    for heading, cells, expected in (
        ("Detectability", "High|Low", [1, 3]),
        ("Detection difficulty", "High|Low", [3, 1]),
    ):
        read = Read(table("Low|High", "Low|High", cells, header=header + heading))
        assert ([row[2] for row in read.sod], "detection-words" in read.codes) == (expected, True)


def test_the_user_numbers_unknown_words_and_changes_known_ones(owner):
    text = table("Nasty|Meh|Nasty", "Low|High|Medium")
    preview = owner("POST", "imports/?preview=true", text.encode())
    assert [{word["word"]: word["number"] for word in own["words"]} for own in preview["ratings"]] == [
        {"Nasty": None, "Meh": None},
        {"Low": 1, "Medium": 2, "High": 3},
    ]
    project = imported(owner, text.encode(), "?word=B:nasty=5&word=B:Meh=1&word=C:High=4")
    assert list(owner.pooled(project).values()) == [[5, 1], [1, 4], [5, 2]]
    # The project now knows its words.
    owner("POST", f"{project}imports/", b"Failure mode,Severity,Likelihood\nNew,Meh,High")
    assert list(owner.pooled(project).values())[-1] == [1, 4]
    for words, reason in (({"B": {"Other": 2}}, "has no rating “Other”"), ({"A": {"Row 0": 2}}, "Column A is not")):
        with pytest.raises(InputError, match=reason):
            Read(text, words=words)
    for query in ("word=B:Meh=11", "word=Meh", "reverse=B=perhaps", "all_sheets=perhaps"):
        owner("POST", f"imports/?{query}", text.encode(), 400)


def test_a_word_that_only_the_later_ratings_have_is_read():
    read = Read(
        table("Major|Moderate", "Likely|Possible", "Rare|Unlikely", header="Risk,Impact,Likelihood,Residual likelihood")
    )
    assert read.after("name") == {"Row 0": {"O": 1}, "Row 1": {"O": 2}}
