import io
import re

import openpyxl
import pytest
from django.core import mail
from django.test import Client

from engine.scales import SCALES
from fmeaweb.commands.catalogues import DOMAINS, catalogue, compiled, marked_texts, source_of
from tests.cases import small_document
from tests.conftest import run_queued_jobs
from tests.formats.reading import edited

LOCALES = {"de": "de", "fr": "fr", "es": "es", "pt": "pt", "zh-hans": "zh_Hans"}
ASKING_ALL = dict.fromkeys(("ask_confidence", "ask_shares", "ask_importance", "ask_comparisons"), True)


def placeholders(text):
    return sorted(set(re.findall(r"%\(\w+\)[sr]|%%", text)))


def latin_words(text):
    return set(re.findall(r"[A-Za-z]{3,}", re.sub(r"http\S+", "", text))) - {"xlsx", "JavaScript"}


def chinese_project(**more):
    """With no Latin word of its own, so that any in a page is one that lacks a translation."""
    document = small_document({"E1": {"M1": [], "M2": []}}, **{"settings": ASKING_ALL} | more) | {"name": "泵"}
    document["factors"] += [{"key": "E", "name": "Expected cost"}, {"key": "X", "name": "环境"}]
    document["experts"][0] |= {"name": "维修", "email": "a@example.org"}
    for mode in document["failure_modes"]:
        mode |= {"name": "泄漏", "item": "泵体", "cause": mode["key"], "effect": "停机", "controls": "巡检"}
    return document


@pytest.mark.parametrize("domain", DOMAINS)
def test_every_marked_text_is_translated_and_compiled(domain):
    marked = [message for message in marked_texts(domain) if message.id]
    assert len(marked) > 100
    for locale in LOCALES.values():
        found = catalogue(locale, domain)
        for message in marked:
            own = found.get(message.id, message.context)
            assert own and not own.fuzzy, (locale, message.id, "Run `make translations`, and translate it")
            for text in own.string if own.pluralizable else [own.string]:
                english = message.id[1] if message.pluralizable else message.id
                assert text and placeholders(text) == placeholders(english), (locale, message.id)
        assert source_of(locale, domain).with_suffix(".mo").read_bytes() == compiled(found), "Run `make translations`"


def test_the_browser_chooses_and_the_expert_can_switch(owner):
    path = owner.create()
    link = f"/q/{owner.questionnaire(path).split('/')[1]}/"

    def language(client, query=""):
        return re.search('<html lang="(.*?)"', client.get(link + query).text)[1]

    wanted = {"it": "en", "pt-BR,en;q=0.5": "pt", "zh-CN": "zh-hans", "nl,de-CH;q=0.8": "de"}
    assert {header: language(Client(headers={"Accept-Language": header})) for header in wanted} == wanted
    browser = Client(headers={"Accept-Language": "de"})
    assert [language(browser, query) for query in ("?lang=xx", "?lang=fr", "")] == ["de", "fr", "fr"]
    assert owner.rows(f"{path}experts/")[0]["language"] == "fr"
    page = owner.pages.get(f"/{path}factors/", headers={"Accept-Language": "de"}).text
    assert '<html lang="en"' in page and "How bad is it" in page


@pytest.mark.parametrize("scale", SCALES)
def test_stock_terms_are_translated_and_stay_apart_and_own_words_stay(owner, scale):
    document = chinese_project(scale=scale)
    first = SCALES[scale].terms[0]
    document["factors"][0]["terms"] = {first: {"label": "Low"}}
    link = "/api/v1/" + owner.questionnaire(owner.create(document))
    for language in LOCALES:
        form = Client(headers={"Accept-Language": language}).get(link).json()
        assert form["factors"][0]["terms"][0].pop("label") == "Low"
        ladders = [
            *(f["terms"] for f in form["factors"]),
            *(form[f"{kind}_terms"] for kind in ("confidence", "importance", "strength")),
        ]
        assert all(len({term.get("label") for term in terms}) == len(terms) for terms in ladders), language
    texts = [text for terms in ladders for term in terms for text in term.values()]
    assert (
        latin_words(" ".join(texts + [f[key] for f in form["factors"] for key in ("name", "question", "hint")]))
        == set()
    )


def test_emails_are_in_the_experts_language(owner, settings):
    settings.EMAIL_HOST = "mail.invalid"
    path = owner.create(chinese_project())
    owner("PATCH", owner.row(f"{path}experts/", "E1"), {"language": "zh-hans"})
    owner("POST", f"{path}rounds/")
    for reminder in (False, True):
        owner("POST", f"{path}mails/", {"reminder": reminder})
    run_queued_jobs()
    assert [latin_words(f"{sent.subject} {sent.body}") for sent in mail.outbox] == [{"owner"}] * 2


@pytest.mark.parametrize("language", LOCALES)
def test_a_workbook_is_read_in_the_language_that_it_was_written_in(owner, language):
    path = owner.create(chinese_project())
    link = f"{owner.questionnaire(path)}workbook/"
    data = Client(headers={"Accept-Language": language}).get(f"/api/v1/{link}").content
    book = openpyxl.load_workbook(io.BytesIO(data))
    if language == "zh-hans":
        shown = [sheet for sheet in book if sheet.sheet_state == "visible" or sheet.title == "Lists"]
        texts = [str(cell) for sheet in shown for row in sheet.values for cell in row if cell]
        assert latin_words(" ".join(texts + [sheet.title for sheet in shown[:-1]])) == set()
    lists = book["Lists"]
    ratings, _, comparisons = book.sheetnames[:3]
    data = edited(data, ratings, G5=lists["A7"].value, I5=lists["C11"].value)
    data = edited(data, comparisons, G5=lists["L2"].value, H5=lists["M3"].value)
    owner("POST", link, data)
    document = owner("GET", f"{path}export/")
    assert [(r["failure_mode"], r["factor"], r["value"]) for r in document["ratings"]] == [
        ("M1", "S", 7),
        ("M1", "O", None),
        ("M2", "S", 7),
    ]
    assert [(c["more"], c["less"], c["strength"]) for c in document["comparisons"]] == [("O", "S", 3)]
