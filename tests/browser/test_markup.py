from tests.browser.conftest import ranked_names
from tests.cases import small_document

MARKUP = """"'></script></textarea></svg><i id=injected>{{7*7}}</i>"""
PAGES = (
    "", "methods/", "sensitivity/", "agreement/", "before-after/", "working/", "report/", "compare/", "options/saw/",
    "failure-modes/", "worksheet/", "header/", "columns/", "limits/", "form/", "revisions/", "shares/",
    "factors/", "experts/", "rounds/", "actions/", "actions/new/", "evidence/", "history/",
    "summary/", "plan/", "room/", "room/projector/", "suggestions/", "experts/cards/", "erase/",
    "settings/", "copy/", "preview/#rate/1", "preview/#grid/1", "preview/#review",
)  # fmt: skip


def marked_up():
    document = small_document({e: {MARKUP: [9, 3, len(e) % 9 + 1], "M2": [2, 2, 9]} for e in (MARKUP, "B", "C", "D")})
    document |= {"name": MARKUP, "description": MARKUP, "failure_log": [{"what": MARKUP}]}
    document["factors"][0] |= {
        "name": MARKUP,
        "question": MARKUP,
        "terms": {"1": {"label": MARKUP, "guidance": MARKUP}},
    }
    document["factors"][2]["key"] = MARKUP
    document["failure_modes"][0] |= dict.fromkeys(("name", "item", "cause", "effect", "controls"), MARKUP)
    for rating in document["ratings"]:
        rating |= {"comment": MARKUP, "factor": rating["factor"].replace("D", MARKUP)}
    short = "\"'></svg><i id=injected>"
    document["factors"].append({"key": "T", "name": MARKUP, "measure": {"unit": short, "best": 0, "worst": 9}})
    document["experts"].append({"key": "Team", "team": True})
    document["ratings"] += [
        {"expert": "Team", "failure_mode": key, "factor": "T", "amount": 3} for key in (MARKUP, "M2")
    ]
    return document | {
        "settings": {"currency": short},
        "rounds": [{"number": 2, "note": MARKUP, "after_action": True}],
        "actions": [
            dict.fromkeys(("failure_mode", "title", "owner", "notes"), MARKUP) | {"cost": 5, "expected": {"S": 1}}
        ],
        "reratings": [{"failure_mode": MARKUP, "values": {"O": 1}, "note": MARKUP}],
    }


def test_markup_in_every_field_stays_text_on_every_page(site, analyst):
    site.analyse(project := site.create(marked_up()))
    link = site.experts(project)["B"]["link"]
    door = site.api("POST", f"{project}room/")["token"]
    guest = site.api("POST", f"rooms/{door}/join/", {"name": MARKUP})["token"]
    site.api("POST", f"questionnaires/{guest}/suggestions/", dict.fromkeys(("name", "item", "cause", "effect"), MARKUP))
    site.api("POST", f"{project}room/steps/", {"do": "all"})

    def check():
        assert analyst.locator("#injected").count() == 0, analyst.url
        assert "<i id=injected>{{7*7}}" in analyst.locator("body").inner_text(), analyst.url

    for address in (*(f"{site.url}/{project}{page}" for page in PAGES), link, f"{link}#rate/1", f"{link}room/"):
        assert analyst.goto("about:blank") or analyst.goto(address).ok
        check()
    analyst.goto(f"{site.url}/{project}")
    for step in (ranked_names(analyst).filter(has_text="injected"), analyst.get_by_role("link", name="Rate again")):
        step.click()
        analyst.wait_for_load_state()
        check()
    analyst.goto(f"{site.url}/{project}import/")
    analyst.get_by_label("Or paste cells").fill(
        f"Failure mode\tS\tO\tx{MARKUP}\nx{MARKUP}\t1\tx{MARKUP}\tx{MARKUP}\nJam\t1\t1"
    )
    analyst.get_by_role("button", name="Preview").click()
    check()
