"""The published cases, and helpers to read a result."""

import json
from importlib.resources import files
from pathlib import Path

import numpy as np

import engine
from fmeaweb.document.panel import build_panel
from fmeaweb.document.validation import read_document
from fmeaweb.document.which_count import count_answers

DATA = Path(__file__).parent / "data"


def case(name):
    return json.loads((files("fmeaweb.examples") / f"{name}.project.json").read_text())


def published(name):
    return json.loads((DATA / f"{name}.published.json").read_text())


def panel_of(document):
    return build_panel(count_answers(read_document(json.dumps(document).encode())))


def run(document, method, **options):
    given = document.get("options", {})
    given = given | {method: given.get(method, {}) | options}
    return engine.analyse(panel_of(document), [method], given)["methods"][method]


def column(result, field, keys=None):
    """A field of the ranking, in the order of the input rows."""
    rows = {row["failure_mode"]: row[field] for row in result["ranking"]}
    return [rows[key] for key in keys or result["steps"][0]["rows"]]


def order(result):
    return [row["failure_mode"] for row in result["ranking"]]


def step(result, key, *columns):
    table = next(table for table in result["steps"] if table["key"] == key)
    wanted = [table["columns"].index(name) for name in columns or table["columns"]]
    return np.array([[row[index] for index in wanted] for row in table["values"]]).squeeze()


def codes(result):
    return {notice["code"] for notice in result["notices"]}


def small_document(ratings=None, scale="1-10", **more):
    """A made-up project from {expert: {failure mode: [S, O, D]}}."""
    if ratings is None:
        ratings = {"E1": {"M1": [8, 3, 4], "M2": [5, 6, 7], "M3": [2, 2, 2]}}
    modes = dict.fromkeys(mode for rows in ratings.values() for mode in rows)
    return {
        "format": "fmeaweb-project",
        "version": 1,
        "name": "Pump",
        "scale": scale,
        "factors": [
            {"key": "S", "name": "Severity"},
            {"key": "O", "name": "Occurrence"},
            {"key": "D", "name": "Detection"},
        ],
        "failure_modes": [{"key": key, "name": f"Failure {key}"} for key in modes],
        "experts": [{"key": key, "name": f"Rater {key}"} for key in ratings],
        "ratings": [
            {"expert": expert, "failure_mode": mode, "factor": factor, "value": value}
            for expert, rows in ratings.items()
            for mode, values in rows.items()
            for factor, value in zip("SOD", values, strict=False)
        ],
    } | more


def weighted(ratings, *weights, **more):
    document = small_document(ratings, **more)
    for expert, weight in zip(document["experts"], weights, strict=True):
        expert["weight"] = weight
    return document
