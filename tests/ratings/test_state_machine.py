"""Random use through the API, against a plain model. After each step, everything must agree with the model."""

import math
import os
import random
from itertools import count, product
from unittest import mock

import pytest

from engine import METHODS
from tests.cases import weighted
from tests.formats.reading import exported, imported
from tests.ratings.model import FACTORS, Model

SEEDS = range(int(os.environ.get("STATE_MACHINE_SEEDS", 4 if os.environ.get("CI") else 1)))
STEPS = 40
TITLES = ("Severity (S)", "Occurrence (O)", "Detection (D)")


def same(table):
    return {key: pytest.approx(row) for key, row in table.items()}


def products(table):
    return pytest.approx({key: math.prod(row) for key, row in table.items() if None not in row})


class Run:
    def __init__(self, person, seed):
        self.person, self.chance = person, random.Random(seed)
        self.model = Model({"E1": 1, "E2": 2.5, "E3": 0.5}, ["M1", "M2"])
        document = weighted({key: {"M1": [], "M2": []} for key in self.model.weights}, *self.model.weights.values())
        self.project = person.create(document)
        self.used_keys, self.decimals = set(self.model.modes), count(1)

    def call(self, method, path, data=None):
        return self.person(method, f"{self.project}{path}", data)

    def expert(self):
        return self.chance.choice(list(self.model.weights))

    def cells(self):
        return self.chance.sample(list(product(self.model.modes, FACTORS)), self.chance.randint(1, 3))

    def new_number(self):
        """Unlike every earlier one, as an import passes over what the project knows."""
        return self.chance.randint(1, 9) + next(self.decimals) / 512

    def answer(self):
        expert = self.expert()
        link = self.person.questionnaire(self.project, expert)
        self.person("POST", f"{link}reopen/")
        given = {cell: self.chance.choice([None, *range(1, 8)]) for cell in self.cells()}
        self.person(
            "PATCH", link, {"ratings": [{"failure_mode": m, "factor": f, "value": v} for (m, f), v in given.items()]}
        )
        self.model.drafts |= {(expert, self.model.round, *cell): value for cell, value in given.items()}
        if self.chance.random() < 0.7:
            self.submit(expert)

    def submit(self, expert=None):
        expert = expert or self.expert()
        self.person("POST", f"{self.person.questionnaire(self.project, expert)}submit/")
        self.model.submit(expert)

    def reopen(self):
        self.person("POST", f"{self.person.row(f'{self.project}experts/', self.expert())}reopen/")

    def next_round(self):
        after_action = self.chance.random() < 0.4
        self.model.round = self.call("POST", "rounds/?confirm=true", {"after_action": after_action})["number"]
        if after_action:
            self.model.after_action.append(self.model.round)

    def type(self):
        for mode, factor in self.cells():
            value = self.chance.randint(1, 10)
            self.person.type_ratings(self.project, mode, **{factor: value})
            self.model.type((mode, factor), value)

    def rerating_of(self, mode):
        return next((row for row in self.call("GET", "reratings/")["results"] if row["failure_mode"] == mode), None)

    def rerate(self):
        mode, factor = self.cells()[0]
        value = self.new_number()
        if old := self.rerating_of(mode):
            self.call("PATCH", f"reratings/{old['id']}/", old | {"values": old["values"] | {factor: value}})
        else:
            self.call("POST", "reratings/", {"failure_mode": mode, "values": {factor: value}})
        self.model.reratings[self.model.round, mode, factor] = value

    def edit_or_delete_a_rerating(self):
        mode = self.chance.choice(self.model.modes)
        if (old := self.rerating_of(mode)) and self.chance.random() < 0.6:
            self.call("PATCH", f"reratings/{old['id']}/", old | {"note": old["note"] + "More. "})
        elif old:
            self.call("DELETE", f"reratings/{old['id']}/")
            self.model.reratings = {place: value for place, value in self.model.reratings.items() if mode not in place}

    def weigh(self):
        expert = self.expert()
        self.model.weights[expert] = self.chance.choice([0, 0, 1, 3])
        self.person("PATCH", self.person.row(f"{self.project}experts/", expert), {"weight": self.model.weights[expert]})

    def replace_a_row(self):
        rows, gone = self.chance.choice(
            [("experts", self.expert()), ("failure-modes", self.chance.choice(self.model.modes))]
        )
        self.person("DELETE", self.person.row(f"{self.project}{rows}/", gone) + "?confirm=true")
        self.model.forget(gone)
        key = self.call("POST", f"{rows}/", {"name": "New"})["key"]
        assert key not in self.used_keys | {gone}
        self.used_keys |= {key, gone}
        self.person(
            "PATCH",
            self.person.row(f"{self.project}{rows}/", key),
            {"name": f"{'Rater' if rows == 'experts' else 'Failure'} {key}"},
        )
        if rows == "experts":
            del self.model.weights[gone]
            self.model.weights[key] = 1
        else:
            self.model.modes = [mode for mode in self.model.modes if mode != gone] + [key]

    def send_sheet(self, cell, value, expert=""):
        ratings = ",".join(str(value) if factor == cell[1] else "" for factor in FACTORS)
        lines = ["Failure mode,S,O,D", f"Failure {cell[0]},{ratings}"]
        if expert:
            lines = [f"Expert,{lines[0]}", f"Rater {expert},{lines[1]}"]
        assert self.call("POST", "imports/?confirm=true", "\n".join(lines).encode())["counts"]["ratings"] >= 1

    def import_for_the_team(self):
        """It is the rating before the actions, and changes nothing after them."""
        model, cell, value = self.model, self.cells()[0], self.new_number()
        self.send_sheet(cell, value)
        if (end := model.end_of_before(cell)) is None:
            return model.type(cell, value)
        number = round(end)
        if end < number and not model.team.get((number, *cell), (0, False))[1]:
            model.team[number, *cell] = value, False
        else:
            number = math.floor(end)
            model.team[number, *cell] = value, model.rated_in(cell, number)
        assert model.rating(cell, end) == value
        return None

    def import_for_an_expert(self):
        model, cell, value, expert = self.model, self.cells()[0], self.new_number(), self.expert()
        number = model.round
        if number in model.after_action and model.rating(cell) is not None:
            if not (end := model.end_of_before(cell)):
                return
            number = math.floor(end)
            if all(given[0] < model.after_action[0] for given in model.given(cell) if given[0] <= number):
                number = min(number, model.after_action[0] - 1)
        responses = self.call("GET", "export/").get("responses", ())
        self.send_sheet(cell, value, expert)
        model.drafts.pop((expert, number, *cell), None)
        if any(r.get("draft") and (r["expert"], r.get("round", 1)) == (expert, number) for r in responses):
            model.answers |= {
                place: model.drafts.pop(place) for place in list(model.drafts) if place[:2] == (expert, number)
            }
        model.answers[expert, number, *cell] = value

    def step(self):
        steps = [self.answer] * 7 + [self.next_round, self.type, self.rerate, self.import_for_the_team] * 2
        steps += [self.submit, self.reopen, self.edit_or_delete_a_rerating, self.weigh, self.replace_a_row]
        chosen = self.chance.choice([*steps, self.import_for_an_expert, self.import_for_an_expert])
        chosen()
        return chosen.__name__

    def scores(self, **wanted):
        result = self.person.result(self.project, **wanted)
        return {row["failure_mode"]: row["score"] for row in result["methods"]["rpn"].get("ranking", ())}, result

    def check_the_analysis(self):
        model = self.model
        scores, result = self.scores()
        assert scores == products(model.table())
        compared = {row["failure_mode"]: row for row in result.get("before_after", ())}
        again = [mode for mode in scores if any(model.end_of_before((mode, factor)) for factor in FACTORS)]
        for stage, table in (("before", model.table_before()), ("after", model.table())):
            found = {key: list(row[stage]["ratings"].values()) for key, row in compared.items()}
            assert found == same({mode: table[mode] for mode in again})
        earlier = self.chance.randint(1, model.round)
        assert self.scores(round=earlier)[0] == products(model.table(until=earlier + 0.25))

    def check_the_exports(self):
        model = self.model
        rows = exported(self.person, self.project)

        def numbers(row, suffix=""):
            return [float(row[title + suffix]) if row[title + suffix] else None for title in TITLES]

        assert {row["Key"]: numbers(row) for row in rows} == same(model.table_before())
        again = [mode for mode in model.modes if any(model.end_of_before((mode, factor)) for factor in FACTORS)]
        after = {mode: model.table()[mode] if mode in again else [None] * 3 for mode in model.modes}
        assert {row["Key"]: numbers(row, " after actions") for row in rows} == same(after)

        answers = exported(self.person, self.project, "answers")
        for mode, (factor, title) in product(model.modes, zip(FACTORS, TITLES, strict=True)):
            given = [
                (model.weights.get(row["Expert"].removeprefix("Rater "), 1), float(row[title]))
                for row in answers
                if row["Key"] == mode and row[title] not in ("", "Can't judge")
            ]
            mean = (
                sum(weight * value for weight, value in given) / sum(weight for weight, _ in given) if given else None
            )
            assert mean == pytest.approx(model.rating((mode, factor)))

    def check_copies_and_imports(self, with_workbook):
        document = self.call("GET", "export/")
        copy = f"projects/{self.call('POST', 'copy/', {'with_answers': True, 'name': document['name']})['id']}/"
        files = [document, *(self.call("GET", f"export/{kind}/") for kind in ["workbook"] if with_workbook)]
        for project in (self.project, copy, *(imported(self.person, file) for file in files)):
            assert self.person.pooled(project) == same(self.model.table())
        files.append(self.call("GET", "export/worksheet/"))
        if exported(self.person, self.project, "answers"):
            files.append(self.call("GET", "export/answers/"))
        for file in files:
            assert not any(self.call("POST", "imports/", file)["counts"].values())
        assert self.call("GET", "export/") == document


@pytest.mark.parametrize("seed", SEEDS)
def test_everything_agrees_with_the_model_after_each_step(owner, seed):
    run = Run(owner, seed)
    with mock.patch.dict(METHODS, {"rpn": METHODS["rpn"]}, clear=True):  # the others take time, from the same panel
        for number in range(1, STEPS + 1):
            print(number, run.step())
            run.check_the_analysis()
            run.check_the_exports()
            run.check_copies_and_imports(with_workbook=number % 10 == 0)
