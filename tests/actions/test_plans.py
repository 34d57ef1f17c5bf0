import io
import itertools
import math
import random

import openpyxl
import pytest

from fmeaweb.document.decoding import convert
from fmeaweb.document.planning import Planner
from fmeaweb.document.schema import Document
from fmeaweb.errors import ConflictError
from tests.cases import small_document, weighted
from tests.conftest import run_queued_jobs
from tests.formats.reading import imported
from tests.worksheet.sheets import Worksheet, workbook

RATINGS = {
    "E1": {"M1": [9, 4, 5], "M2": [5, 6, 7], "M3": [2, 2, 2], "M4": [10, 1]},
    "E2": {"M1": [9, 8, None], "M2": [5, 6, 7]},
}


def action(mode, cost, expected, **more):
    return {"failure_mode": mode, "title": f"{mode} for {cost}", "cost": cost, "expected": expected, **more}


def costed(**more):
    actions = [
        action("M1", 600, {"O": 1}),
        action("M1", 300, {"D": 2}),
        action("M2", 500, {"O": 1, "S": 9}),
        action("M3", 100, {"O": 1}, required=True),
        action("M2", 1, {"D": 1}, status="done"),
        action("M2", None, {"D": 1}),
        action("M4", 50, {}),
    ]
    return weighted(RATINGS, 3, 1, actions=actions, **more)


def random_project(chance):
    rows = {f"M{number}": [chance.randint(1, 10) for _ in "SOD"] for number in range(chance.randint(1, 5))}
    second = {key: [chance.choice([None, chance.randint(1, 10)]) for _ in "SOD"] for key in rows}
    costs = chance.choice([[0, 1, 2, 3], [0.1, 0.2, 0.3, 0.7], range(1, 90_000)])
    actions = [
        action(
            chance.choice(list(rows)),
            chance.choice(costs),
            {key: chance.randint(1, 8) for key in chance.sample("SOD", chance.randint(1, 3))},
            required=chance.random() < 0.12,
            status=chance.choice(["open", "open", "open", "in-progress", "done", "dropped"]),
        )
        for _ in range(chance.randint(0, 11))
    ]
    means = {
        key: [a if b is None else (2 * a + b) / 3 for a, b in zip(own, second[key], strict=True)]
        for key, own in rows.items()
    }
    return weighted({"E1": rows, "E2": second}, 2, 1, actions=actions), means


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_equals_the_best_of_all_subsets(seed):
    chance = random.Random(seed)
    for _ in range(25):
        data, means = random_project(chance)
        actions = data["actions"]
        pending = [place for place, own in enumerate(actions) if own["status"] in ("open", "in-progress")]

        def outcome(chosen, actions=actions, means=means):
            def lowest(key, factor, now):
                return min(
                    [
                        now,
                        *(actions[a]["expected"].get(factor, 99) for a in chosen if actions[a]["failure_mode"] == key),
                    ]
                )

            risk = sum(math.prod(map(lowest, [key] * 3, "SOD", own)) for key, own in means.items())
            return round(risk, 6), round(sum(actions[a]["cost"] for a in chosen), 6)

        required = {place for place in pending if actions[place]["required"]}
        subsets = (own for size in range(len(pending) + 1) for own in itertools.combinations(pending, size))
        outcomes = [outcome(own) for own in subsets if required <= set(own)]
        document = convert(data, Document)
        planner = Planner(document, dict(enumerate(document.actions)))
        for budget in (0, *(chance.choice(outcomes)[1] * share for share in (1, 1, 1, 0.99, 0.5, 3))):
            if not (within := [own for own in outcomes if own[1] <= budget + 1e-9]):
                with pytest.raises(ConflictError):
                    planner.plan(budget)
                continue
            plan = planner.plan(budget)
            assert outcome(plan.actions) == min(within) == (round(plan.risk_after, 6), round(plan.cost, 6))
            assert required <= set(plan.actions)
            on_the_curve = planner.curve.risks[planner.curve.costs <= budget + 1e-9][-1]
            assert on_the_curve == pytest.approx(plan.risk_after)


def test_the_plan_follows_the_project_and_names_what_it_cannot_weigh(owner):
    path = owner.create(costed())
    ids = [row["id"] for row in owner.rows(f"{path}actions/")]
    plan = owner("GET", f"{path}plan/?budget=700")
    assert (plan["actions"], plan["cost"], plan["risk_before"], plan["risk_after"]) == ([ids[0], ids[3]], 700, 443, 259)
    assert plan["incomplete"] == [
        {"action": ids[5], "lacks": ["cost"]},
        {"action": ids[6], "lacks": ["expected", "rating"]},
    ]
    assert plan["left_alone"] == ["M4"]
    assert owner("GET", f"{path}plan/?budget=650")["left_alone"] == ["M4", "M1"]
    owner.type_ratings(path, "M1", O=1)
    assert owner("GET", f"{path}plan/?budget=700")["actions"] == ids[2:4]
    assert (
        "alone cost 100, which is more than the budget of 99"
        in owner("GET", f"{path}plan/?budget=99", expect=409)["detail"]
    )
    assert "alone cost 100" in owner.page(f"{path}plan/?budget=99")
    for bad in ("-1", "nan", "lots", "1e999"):
        owner("GET", f"{path}plan/?budget={bad}", expect=400)
        assert "Give a budget" in owner.page(f"{path}plan/?budget={bad}")


def test_a_kept_budget_is_the_reports_and_survives_the_settings_form(owner):
    path = owner.create(costed())
    owner.analyse(path)
    owner.post(f"{path}plan/", budget="400")
    owner.open_form(f"{path}settings/").send(currency="EUR")
    for page in ("summary", "report", "plan"):
        assert "2 actions for 400 EUR lower the total RPN from 443 to 304, by 31%." in owner.page(f"{path}{page}/")
    assert not owner.rows(f"{path}analyses/")[-1]["outdated"]


def test_costs_and_expectations_are_edited_on_the_form_and_keep_their_meaning(owner):
    path = owner.create(small_document())
    owner.open_form(f"{path}actions/new/").send(
        failure_mode="M1", title="Guard", cost="1250.5", factor1="2", required="on"
    )
    (row,) = owner.rows(f"{path}actions/")
    owner.open_form(f"{path}actions/{row['id']}/").send(factor2="1")
    owner("PATCH", owner.row(f"{path}factors/", "D") + "?confirm=true", {"key": "X"})
    (row,) = owner.rows(f"{path}actions/")
    assert (row["cost"], row["expected"], row["required"]) == (1250.5, {"O": 2, "X": 1}, True)
    for bad in ({"cost": -1}, {"expected": {"D": 2}}, {"expected": {"O": 11}}):
        owner("PATCH", f"{path}actions/{row['id']}/", bad, 400)


@pytest.mark.parametrize("kind", ["document", "workbook", "worksheet", "form"])
def test_costs_come_back_from_every_export(owner, kind):
    data = small_document(actions=[action("M1", 1250.125, {"O": 2, "D": 1}, required=True), action("M2", 0, {"S": 3})])
    path = owner.create(data)
    back = imported(owner, owner.pages.get(f"/{path}export/{kind}/").content)
    parts = ("failure_mode", "cost", "expected", "required")
    kept = [[[row[part] for part in parts] for row in owner.rows(f"{own}actions/")] for own in (path, back)]
    assert kept[0] == sorted(kept[1], key=lambda row: row[0])


def test_a_list_tells_namesakes_apart(owner):
    data = small_document()
    data["failure_modes"][:2] = [
        {"key": f"M{n}", "name": "Leak", "item": "Pump", "cause": c} for n, c in ((1, "Wear"), (2, "Frost"))
    ]
    assert "M2 Leak · Pump · Frost" in owner.page(f"{owner.create(data)}actions/new/")


def test_the_made_up_example_is_offered_whole_and_comes_first(owner):
    assert "Look at an example" in owner.page("")
    owner.create()
    owner.post("")
    path = f"projects/{owner.rows('projects/')[-1]['id']}/"
    home = owner.page("")
    assert home.index("made-up example") < home.index("Start here") < home.index("Pump")
    assert [len(owner.rows(f"{path}{name}/")) for name in ("failure-modes", "rounds", "revisions")] == [40, 2, 1]
    run_queued_jobs()
    assert "9 actions for 57,600 EUR" in owner.page(f"{path}summary/")
    report = owner.page(f"{path}report/")
    assert all(text in report for text in ("Count on the pallet is wrong", "Customer complains", "Pallet is weighed"))
    assert "Pallet is weighed" not in owner.page(f"{path}report/?section=actions")


def costs_of(owner, data):
    reply = owner("POST", "imports/", data, 201)
    path = f"projects/{reply['id']}/"
    found = [row["cost"] for row in owner.rows(f"{path}actions/")]
    return found, owner("GET", path)["settings"]["currency"], {doubt["code"] for doubt in reply["notices"]}


@pytest.mark.parametrize(
    ("separator", "heading", "cells", "costs", "currency", "doubt"),
    [
        (None, "Cost", [12.375, "2,5"], [12.375, 2.5], "", None),
        (";", "Cost", ["1.125", "2.5"], [1.125, 2.5], "", None),
        (";", "Cost", ["1.125", "2,5"], [1125, 2.5], "", None),
        (";", "Cost (k€)", ["1,5", "12"], [1.5, 12], "k€", None),
        ("\t", "Cost", ["12.500 €", "EUR 1,200"], [12500, 1200], "EUR", None),
        ("\t", "Cost", ["$5k", "€300"], [5000, 300], "", "currencies-differ"),
        ("\t", "Cost", ["5 MIO", "8"], [None, 8], "", "cost-unread"),
    ],
)
def test_costs_are_read_as_they_are_meant(owner, separator, heading, cells, costs, currency, doubt):
    rows = [["Failure mode", "S", "O", "D", "Action", heading]]
    rows += [[f"Leak {n}", 5, 4, 3, "Mend the seal", cell] for n, cell in enumerate(cells)]
    data = "\n".join(separator.join(map(str, row)) for row in rows).encode() if separator else workbook(rows)
    found = costs_of(owner, data)
    assert (*found[:2], found[2] & {"currencies-differ", "cost-unread"}) == (costs, currency, {doubt} - {None})


def test_the_worksheet_takes_no_other_currency_and_undoes_a_deleted_action_whole(owner):
    sheet = Worksheet(owner, path := owner.create(costed(settings={"currency": "EUR"})))
    sheet.type("M3", {"Cost": "100 JPY"}, expect=400)
    sheet.type("M3", {"Cost": "€120"})
    before = owner("GET", f"{path}export/")["actions"]
    undo = sheet.type("M1", {"Recommended action": "M1 for 300"})["undo"]
    redo = sheet.change(**undo)["undo"]
    after = owner("GET", f"{path}export/")["actions"]
    assert sorted(after, key=lambda own: own["failure_mode"]) == sorted(before, key=lambda own: own["failure_mode"])
    sheet.change(**redo)
    assert sheet.read("M1", "Cost") == ["300"]


def test_formulas_and_extremes_in_the_new_fields_stay_harmless(owner):
    data = small_document(
        settings={"currency": "=1+1"}, actions=[action("M1", 10**15, {"O": 1}), action("M2", 1e-9, {"O": 1})]
    )
    data["factors"].append({"key": "T", "name": "=T", "measure": {"unit": "=1+1", "best": -1e15, "worst": 1e15}})
    path = owner.create(data)
    owner(
        "PATCH",
        f"{path}ratings/",
        {"ratings": [{"failure_mode": key, "factor": "T", "amount": -1e15} for key in ("M1", "M2")]},
    )
    owner.result(path)
    for page in ("plan/", "plan/?budget=0", "plan/?budget=1e15", "summary/", "report/", "factors/"):
        assert "Pump" in owner.page(path + page)
    for kind in ("workbook", "form"):
        book = openpyxl.load_workbook(io.BytesIO(owner("GET", f"{path}export/{kind}/")))
        formulas = [cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
        assert [text for text in formulas if "1+1" in text or "=T" in text] == []
    owner("PATCH", path, {"settings": {"currency": "x" * 41}}, 400)
    owner("PATCH", path, {"settings": {"budget": 1e16}}, 400)


def test_the_workbook_has_the_plan(owner):
    data = owner("GET", f"{owner.create(costed(settings={'budget': 700}))}export/workbook/")
    rows = list(openpyxl.load_workbook(io.BytesIO(data))["Budget plan"].values)
    assert [row[2:5] for row in rows[1:4]] == [
        ("M1 for 600", 600, "Yes"),
        ("M3 for 100", 100, "Required"),
        ("M1 for 300", 300, "No"),
    ]
    assert rows[-1][2:] == ("The plan, with a budget of 700", 700, None, 443, 259)
