import pytest

from engine import InputError
from fmeaweb.formats.failure_log import read_log

LOG = b"""Date;Component;Count;Downtime (min)
13/01/2026;Belt;3;90
02/03/2026;belt ;2;30
05/02/2026;Bearing;3;600
;Sensor;1;
20/02/2026;Chute;;7,5
Total;;10;
"""


def test_shares_and_order(owner):
    project = owner.create()
    assert owner("POST", f"{project}failure-log/", LOG, 201)["entries"] == 5
    found = [(e["what"], e["share"], e["cumulative"], e["leading"]) for e in owner.rows(f"{project}pareto/")]
    assert found == [
        ("Belt", 0.5, 0.5, True),
        ("Bearing", 0.3, 0.8, True),
        ("Chute", 0.1, 0.9, False),
        ("Sensor", 0.1, 1, False),
    ]
    by_time = [(e["what"], e["downtime"]) for e in owner.rows(f"{project}pareto/?by=downtime")]
    assert by_time == [("Bearing", 10), ("Belt", 2), ("Chute", 0.125), ("Sensor", 0)]


def test_leading_entries_become_failure_modes_once_and_experts_see_their_record(owner):
    project = owner.create()
    owner("POST", f"{project}failure-log/", LOG)
    assert owner("POST", f"{project}pareto/")["failure_modes"] == ["M4", "M5"]
    owner("PATCH", owner.row(f"{project}failure-modes/", "M4"), {"name": "Belt tears"})
    assert owner("POST", f"{project}pareto/")["failure_modes"] == []
    record = owner("GET", owner.questionnaire(project))["failure_modes"][3]["record"]
    assert record == "Recorded 5 times (50% of all failures) from 13 Jan 2026 to 2 Mar 2026, with 2.0 h of downtime."


def test_a_second_log_has_to_say_whether_it_adds_or_replaces(owner):
    log = f"{owner.create()}failure-log/"
    owner("POST", log, {"entries": [{"what": "Belt"}]})
    assert owner("POST", log, LOG, 409)["code"] == "has-log"
    for existing, count in (("keep", 6), ("replace", 5)):
        owner("POST", f"{log}?existing={existing}", LOG)
        assert owner("GET", log)["count"] == count


@pytest.mark.parametrize(
    ("text", "hours"), [("1,250.5", 1250.5), ("1.250,5", 1250.5), ("1 250,125", 1250.125), ("1:30", 1.5)]
)
def test_downtime_is_read_however_it_is_written(text, hours):
    assert read_log(f"Failure\tDowntime\nBelt\t{text}".encode())[0][0].downtime == hours


def test_a_bare_list_counts_each_line_and_unclear_dates_are_left_out():
    assert [entry.what for entry in read_log(b"What failed\nPump failure\nBelt, again")[0]] == [
        "Pump failure",
        "Belt, again",
    ]
    entries, notes = read_log(b"Failure,Date\nBelt,03/04/2026")
    assert (entries[0].date, "B2" in notes[1]) == (None, True)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Pump failure\nBelt", "does not look like a heading"),
        ("Belt,3\nChute,2", "No header"),
        ("Failure,Count\nBelt,many", "B2"),
        ("Failure,Count\nBelt,-1", "B2"),
        ("Failure,Count\n,2", "A2"),
        ("Failure;Downtime\nBelt;1.234", "thousands mark"),
    ],
)
def test_a_log_that_cannot_be_read_names_the_cause(text, reason):
    with pytest.raises(InputError, match=reason):
        read_log(text.encode())
