"""The Worksheet page in Chromium, against `fmeaweb serve` on SQLite."""

import shutil
import statistics
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.figures import Figure
from benchmarks.sites import running
from fmeaweb.document.decoding import plain
from fmeaweb.document.sheet.templates import template_document
from tests.services import QUIET

ROWS = 2000
# Milliseconds from the request for the page to its first cells.
READY = """() => new Promise((done) => {
  const drawn = () => document.querySelector("#sheet td[tabindex='0']");
  const look = () => (drawn() ? done(performance.now()) : requestAnimationFrame(look));
  look();
})"""
# Milliseconds from Enter until the page says "Saved", and whether that row's RPN had changed by then.
WATCH = """(place) => {
  const rpn = document.activeElement.closest("tr").cells[place];
  const [before, state] = [rpn.textContent, document.getElementById("save-state")];
  window.saving = new Promise((done) => {
    const pressed = (event) => {
      if (event.key !== "Enter") return;
      removeEventListener("keydown", pressed, true);
      const start = performance.now();
      const report = () => done([performance.now() - start, rpn.textContent !== before]);
      new MutationObserver(() => state.textContent === "Saved" && report()).observe(state, { childList: true });
    };
    addEventListener("keydown", pressed, true);
  });
}"""


def _document() -> dict[str, Any]:
    document = plain(template_document("process"))
    document["worksheet"]["columns"] += [{"key": f"own-{n}", "heading": f"Own {n}"} for n in range(3)]
    texts = ("function", "requirement", "class", "prevention-control", "detection-control", "own-0", "own-1", "own-2")
    for n in range(ROWS):
        cells = {key: f"The {key} of row {n}, in a usual number of words" for key in texts}
        mode = {"key": f"M{n}", "item": f"Unit {n // 30}", "name": f"Failure {n // 3}", "cause": f"Wear {n}"}
        controls = f"{cells['prevention-control']}\n{cells['detection-control']}"
        document["failure_modes"].append(mode | {"effect": "The line stops", "controls": controls, "cells": cells})
        for factor, value in zip("SOD", (n // 3 % 9 + 2, n % 7 + 2, n % 5 + 2), strict=True):
            document["ratings"].append({"expert": "T", "failure_mode": f"M{n}", "factor": factor, "value": value})
        if n % 4 == 0:
            document["actions"].append({"failure_mode": f"M{n}", "title": f"Guard {n}", "owner": "Design"})
            document["reratings"].append({"failure_mode": f"M{n}", "values": {"O": 1}, "confirmed": False})
    return document | {"experts": [{"key": "T", "team": True}]}


def grid() -> Iterator[Figure]:
    with running() as site, sync_playwright() as playwright:
        site.analyse(project := site.create(_document()))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        context = browser.new_context(viewport={"width": 1600, "height": 1000})
        context.add_cookies([{"name": own.name, "value": own.value, "url": site.url} for own in site.http.cookies])
        page = context.new_page()
        loads = []
        for _ in range(5):
            page.goto(f"{site.url}/{project}worksheet/", wait_until="commit")
            loads.append(page.evaluate(READY))
        headings = page.locator("#sheet thead button").all_inner_texts()
        size = f"{ROWS:,} rows and {len(headings)} columns"
        yield Figure(f"The worksheet is ready to edit, {size}", statistics.median(loads) / 1000, "s", most=1)
        page.locator("#sheet tr[data-key] td").nth(headings.index("Occurrence")).click()
        saves = []
        for _ in range(40):
            page.evaluate(WATCH, headings.index("RPN") + 1)
            page.keyboard.type("10\n")
            saves.append(page.evaluate("window.saving"))
            page.wait_for_timeout(250)
        times = sorted(time for time, _ in saves)
        note = f"the slowest of 40: {times[-1]:.0f} ms"
        yield Figure("A typed rating is acknowledged", statistics.median(times), "ms", most=100, note=note)
        yield Figure("Of those, with the old RPN still shown", sum(not changed for _, changed in saves), "", most=0)
