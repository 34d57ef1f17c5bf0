import pytest

from fmeaweb.analysis.models import Analysis
from tests.cases import small_document
from tests.conftest import run_queued_jobs

PANEL = {"E1": {"M1": [], "M2": []}, "E2": {}, "E3": {}}


def test_only_submitted_answers_count_unless_drafts_are_asked_for(owner):
    project = owner.create(small_document(PANEL))
    owner.answer(project, "E1", {"M1": [2, 2, 2], "M2": [3, None, 3]})
    owner.answer(project, "E2", {"M1": [4, 4, 4], "M2": [5, 5, 5]}, submit=False)
    result = owner.analyse(project)["result"]
    assert (result["unranked"], result["methods"]["rpn"]["ranking"][0]["score"]) == (["M2"], 8)
    assert owner.scores(project, include_drafts=True) == {"M2": 80, "M1": 27}


def test_a_burst_of_submissions_makes_one_run_which_the_next_replaces(owner):
    project = owner.create(small_document(PANEL))
    asked_for = owner.analyse(project)["id"]
    for key in ("E1", "E2"):
        owner.answer(project, key, {"M1": [2, 2, 2]})
    first = Analysis.objects.get(automatic=True).pk
    run_queued_jobs()
    owner.answer(project, "E3", {"M1": [5, 5, 5]})
    run_queued_jobs()
    latest, kept = owner.rows(f"{project}analyses/")
    assert (latest["id"] > first, kept["id"]) == (True, asked_for)
    assert owner("GET", f"{project}analyses/{latest['id']}/")["result"]["methods"]["rpn"]["ranking"][0]["score"] == 27


def test_an_analysis_never_changes_and_says_when_it_is_outdated(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 2, 2]}, "E2": {}}))
    before = owner.analyse(project)
    path = f"{project}analyses/{before['id']}/"
    owner.answer(project, "E2", {"M1": [9, 9, 9]}, submit=False)
    assert owner("GET", path) == before
    owner("POST", f"{owner.questionnaire(project, 'E2')}submit/")
    assert owner("GET", path) == before | {"outdated": True}


def test_options_are_laid_over_the_projects_and_checked(owner):
    project = owner.create(small_document(options={"z-vikor": {"v": 0.2, "subjective_share": 0.1}}))
    used = owner.analyse(project, options={"z-vikor": {"v": 0.9}})["result"]["methods"]["z-vikor"]["options"]
    assert (used["v"], used["subjective_share"]) == (0.9, 0.1)
    refusal = owner("POST", f"{project}analyses/", {"options": {"z-vikor": {"v": "high"}}}, 400)
    assert (refusal["field"], Analysis.objects.count()) == ("options.z-vikor.v", 1)


def test_a_project_with_nothing_to_rank_is_done_and_says_why(owner):
    project = owner.create(small_document({}))
    assert "no failure mode" in owner.analyse(project)["result"]["methods"]["rpn"]["skipped"]
    assert "Add failure modes" in owner.page(project)


def test_a_draft_outdates_only_an_analysis_that_includes_drafts(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 2, 2]}, "E2": {}}))
    paths = [f"{project}analyses/{owner.analyse(project, include_drafts=drafts)['id']}/" for drafts in (False, True)]
    owner.answer(project, "E2", {"M1": [9]}, submit=False)
    assert [owner("GET", path)["outdated"] for path in paths] == [False, True]


@pytest.mark.parametrize("change", ["expert", "factor", "options", "import", "rerating"])
def test_whatever_can_move_a_rank_outdates_the_analysis(owner, change):
    project = owner.create()
    analysis = f"{project}analyses/{owner.analyse(project)['id']}/"
    method, path, data = {
        "expert": ("PATCH", owner.row(f"{project}experts/", "E1"), {"weight": 2}),
        "factor": ("PATCH", owner.row(f"{project}factors/", "S"), {"weight": 2}),
        "options": ("PATCH", project, {"options": {"vikor": {"v": 0.1}}}),
        "import": ("POST", f"{project}imports/", b"Failure mode,S,O,D\nRust,2,3,4\n"),
        "rerating": ("POST", f"{project}reratings/", {"failure_mode": "M1", "values": {"O": 1}}),
    }[change]
    owner(method, path, data)
    assert owner("GET", analysis)["outdated"]
    if change in ("import", "rerating"):
        assert owner.rows(f"{project}analyses/")[0]["status"] == "queued"
