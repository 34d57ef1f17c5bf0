import pytest

from engine.scales import SCALES
from fmeaweb.document.schema import Factor, TermWording
from fmeaweb.document.wording import asked_factor
from tests.cases import small_document


@pytest.mark.parametrize("scale", SCALES.values(), ids=SCALES)
def test_every_term_has_its_own_words_and_high_detection_means_hard(scale):
    for key in "SODEX":
        labels = [term.label for term in asked_factor(Factor(key, "Expected cost"), scale).terms]
        assert len(set(labels)) == scale.size
    detection = asked_factor(Factor("D"), scale)
    assert "harder to detect" in detection.hint
    assert any(word in detection.terms[-1].label.lower() for word in ("hard", "cannot", "impossible"))


def test_the_analyst_rewords_a_term_and_previews_it(owner):
    project = owner.create(small_document({"E1": {"M1": []}}))
    owner.post(owner.row(f"{project}factors/", "S") + "wording/", label_10="Loss of life", question="How bad?")
    factor = owner("GET", owner.questionnaire(project))["factors"][0]
    assert (factor["question"], factor["terms"][9]["label"], factor["terms"][8]["label"]) == (
        "How bad?",
        "Loss of life",
        "Serious",
    )
    assert "Loss of life" in owner.page(f"{project}preview/")


def test_the_stock_guidance_goes_with_the_stock_label():
    terms = {"8": TermWording("Severe harm"), "9": TermWording("serious"), "10": TermWording("", "Somebody dies.")}
    asked = asked_factor(Factor("S", terms=terms), SCALES["1-10"]).terms[7:]
    assert [(term.label, term.guidance) for term in asked] == [
        ("Severe harm", ""),
        ("serious", "People or the law are at risk, with some warning."),
        ("Hazardous", "Somebody dies."),
    ]
