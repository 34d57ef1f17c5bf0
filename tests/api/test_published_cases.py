"""The papers' answers, sent as their experts would send them."""

from scipy.stats import spearmanr

from tests.cases import case, column, order, published


def through_the_questionnaires(owner, name, method):
    document = case(name)
    answers = {kind: document.pop(kind, []) for kind in ("ratings", "importance")}
    project = owner.create(document)
    for expert in owner.rows(f"{project}experts/"):
        own = {
            kind: [
                {k: v for k, v in answer.items() if k != "expert"}
                for answer in given
                if answer["expert"] == expert["key"]
            ]
            for kind, given in answers.items()
        }
        owner("PATCH", f"questionnaires/{expert['token']}/", own)
        owner("POST", f"questionnaires/{expert['token']}/submit/")
    return owner.result(project)["methods"][method]


def test_turbine(owner):
    result = through_the_questionnaires(owner, "turbine", "itara-topsis")
    assert column(result, "rank") == published("turbine")["itara_topsis"]["rank"]


def test_canal(owner):
    result = through_the_questionnaires(owner, "canal", "ivif-multimoora")
    assert column(result, "rank") == published("canal")["ivif_multimoora"]["rank"]


def test_geothermal(owner):
    result = through_the_questionnaires(owner, "geothermal", "z-vikor")
    expected = [rank for number, rank in enumerate(published("geothermal")["z_vikor"]["rank"], 1) if number != 21]
    assert spearmanr(column(result, "rank"), expected).statistic >= 0.98
    assert (order(result)[:3], order(result)[-1]) == (["PFM24", "PFM5", "PFM8"], "PFM23")
