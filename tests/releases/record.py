"""Stores what a release makes, so that every later version is tested against it.

python -m tests.releases.record PATH/TO/THAT/RELEASES/bin/fmeaweb NAME
"""

import gzip
import json
import sqlite3
import sys
import tempfile
from pathlib import Path

from tests.services import Site, eventually

RELEASES = Path(__file__).parents[1] / "data" / "releases"
SECRET_KEY = "made-up key of the stored releases"
ANALYSIS_ROUTES = ("", "insights/", "failure-mode/?key=M2", "sensitivity/topsis/", "steps/z-vikor/")
LISTS = ("factors", "failure-modes", "actions", "reratings", "rounds", "members", "failure-log", "history")

PUMP = {
    "name": "Feed pump",
    "description": "Made up.",
    "scale": "1-10",
    "factors": [
        {"key": "S", "name": "Severity", "terms": {"9": {"label": "Scalding", "guidance": "Hot water escapes."}}},
        {"key": "O", "name": "Occurrence", "question": "How often in a year?"},
        {"key": "D", "name": "Detection"},
    ],
    "failure_modes": [
        {"key": "M1", "name": "Seal leaks", "item": "Seal", "cause": "Wear", "effect": "Puddle", "controls": "Rounds"},
        {"key": "M2", "name": "Shaft cracks", "item": "Rotor", "weights": {"S": 3, "O": 1, "D": 1}},
        {"key": "M3", "name": "Filter clogs", "item": "Inlet", "logged_as": "Filter"},
        {"key": "M4", "name": "Lüfter blockiert", "item": "Motor"},
        {"key": "M5", "name": "Casing bursts"},
        {"key": "M6", "name": "Paint flakes"},
    ],
    "experts": [
        {"key": "E1", "name": "Design", "email": "design@example.org", "weight": 2},
        {"key": "E2", "name": "Maintenance"},
        {"key": "E3", "name": "Operations", "weight": 0.5},
        {"key": "E4", "name": "Trainee", "weight": 0},
        {"key": "E5", "name": "Supplier"},
    ],
    "options": {"z-vikor": {"v": 0.6}},
    "settings": {"ask_confidence": True, "ask_importance": True, "ask_comparisons": True, "top_k": 2},
    "failure_log": [{"what": "Filter", "count": 4, "date": "2026-03-01", "downtime": 2.5}],
}
FIRST_ROUND = {
    "E1": {"M1": [8, 3, 4], "M2": [9, 6, 7], "M3": [3, 7, 2], "M4": [5, 5, 5], "M5": [10, 1]},
    "E2": {"M1": [6, 5, 4], "M2": [9, 4, 5], "M3": [2, 8, None], "M4": [6, 4, 8]},
    "E3": {"M1": [7, 9, 2], "M2": [10, 5, 6], "M3": [4, 6, 3], "M4": [4, 4, 4]},
    "E4": {"M1": [1, 1, 1], "M2": [1, 1, 1]},
}
WORKSHEET = (
    "Item,Failure mode,S,O,D,Recommended action,New S,New O,New D\n"
    "Belt,Belt tears,8,5,5,Fit a guard,8,2,5\nChute,Chute jams,4,6,3,,,,"
)


def _answer(site, project, key, rows, submit=True, **more):
    link = f"questionnaires/{site.experts(project)[key]['token']}/"
    ratings = [
        {"failure_mode": mode, "factor": factor, "value": value}
        for mode, values in rows.items()
        for factor, value in zip("SOD", values, strict=False)
    ]
    ratings[0] |= {"confidence": "H", "comment": f"A remark by {key}"}
    site.api("PATCH", link, {"ratings": ratings, **more})
    if submit:
        site.api("POST", f"{link}submit/")
    return link


def _pump(site):
    """Three rounds, with drafts, reopened responses, actions and re-ratings."""
    project = site.create(PUMP)
    site.api("DELETE", f"{project}failure-modes/{site.api('GET', f'{project}failure-modes/')['results'][5]['id']}/")
    judged = {
        "importance": [{"factor": key, "value": term} for key, term in zip("SOD", ("VH", "H", "MH"), strict=True)],
        "comparisons": [{"more": "S", "less": "O", "strength": 3}, {"more": "O", "less": "D", "strength": 2}],
    }
    for key, rows in FIRST_ROUND.items():
        _answer(site, project, key, rows, **(judged if key == "E1" else {}))
    _answer(site, project, "E5", {"M1": [2, 2, 2]}, submit=False)
    site.analyse(project)

    site.api("POST", f"{project}rounds/", {"failure_modes": ["M1"], "note": "Once more, please."})
    _answer(site, project, "E3", {"M1": [7, 4]})
    for action in (
        {"failure_mode": "M2", "title": "Harden the shaft", "status": "done", "owner": "Design", "notes": "Tested"},
        {"failure_mode": "M2", "title": "Watch vibration", "kind": "detective", "due": "2099-01-31"},
        {"failure_mode": "M4", "title": "Fit a grille", "status": "done"},
    ):
        site.api("POST", f"{project}actions/", action)
    site.api("POST", f"{project}reratings/", {"failure_mode": "M4", "values": {"O": 2}, "note": "A year's log"})
    site.api("POST", f"{project}reratings/", {"failure_mode": "M3", "values": {"O": 3}, "confirmed": False})

    site.api("POST", f"{project}rounds/", {"failure_modes": ["M2"], "after_action": True})
    _answer(site, project, "E1", {"M2": [9, 2, 3]})
    site.api("POST", _answer(site, project, "E2", {"M2": [9, 5, 3]}) + "reopen/")
    _answer(site, project, "E3", {"M2": [9, 1]}, submit=False)
    site.analyse(project, round=1, options={"saw": {"weights": {"S": 3, "O": 2, "D": 1}}})
    site.analyse(project)
    return project


def _settled(site, project):
    def analyses():
        found = site.api("GET", f"{project}analyses/")["results"]
        return all(analysis["status"] == "done" for analysis in found) and found

    return eventually(analyses)


def _replies(site, project):
    paths = [project, *(f"{project}{name}/" for name in LISTS)]
    for analysis in _settled(site, project):
        paths += [f"{project}analyses/{analysis['id']}/{route}" for route in ANALYSIS_ROUTES]
    return {path: site.api("GET", path) for path in paths}


def record(site, folder):
    def write_json(name, data):
        (folder / name).write_bytes(gzip.compress(json.dumps(data).encode(), mtime=0))

    pump = _pump(site)
    conveyor = f"projects/{site.api('POST', 'imports/?name=Conveyor', files={'file': ('a.csv', WORKSHEET)})['id']}/"
    write_json("replies.json.gz", _replies(site, pump) | _replies(site, conveyor))
    write_json("schema.json.gz", json.loads(site.api("GET", "schema/?format=json")))
    experts = site.experts(pump)
    tokens = {"api": site.token, "experts": {key: expert["token"] for key, expert in experts.items()}}
    (folder / "tokens.json").write_text(json.dumps(tokens, indent=1) + "\n")
    (folder / "project.json").write_text(json.dumps(site.api("GET", f"{pump}export/"), ensure_ascii=False) + "\n")
    (folder / "workbook.xlsx").write_bytes(site.api("GET", f"{pump}export/workbook/"))
    (folder / "questionnaire.xlsx").write_bytes(site.api("GET", f"{pump}experts/{experts['E5']['id']}/workbook/"))
    site.command("backup", folder / "backup")
    with sqlite3.connect(site.folder / "data" / "fmeaweb.sqlite3") as database:
        database.execute("VACUUM INTO ?", [str(site.folder / "copy")])
    (folder / "database.gz").write_bytes(gzip.compress((site.folder / "copy").read_bytes(), mtime=0))


if __name__ == "__main__":
    program, name = sys.argv[1:]
    (RELEASES / name).mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        running = Site(scratch, Path(program), SECRET_KEY=SECRET_KEY)
        try:
            record(running.serve().sign_up(), RELEASES / name)
        finally:
            running.stop()
