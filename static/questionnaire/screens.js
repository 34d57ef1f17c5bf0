// The screens on which questions are asked, and the way from each to the next.

import { form, gaps, pairs, questions, weighed } from "./answers.js";
import { description } from "./description.js";
import { el, fill, forgetScreen } from "./dom.js";
import { finder, found, searchable } from "./finder.js";
import { GRID_ROWS, grid } from "./grid.js";
import { carryOverSwitch, ratingCard } from "./rating.js";
import { importanceCard, pairCard } from "./weighing.js";
import { _, ngettext } from "./words.js";

const modes = form.failure_modes;
const closing = [form.ask.importance && "importance", form.ask.comparisons && pairs.length && "pairs", "review"].filter(Boolean);
const lastRating = modes.length ? `rate/${modes.length}` : "start";

function way(back, next, ...more) {
  return el(
    "nav",
    { class: "row", "aria-label": _("Steps") },
    el("a", { class: "button primary", href: `#${next}`, "data-stop": true }, next === "review" ? _("Review answers") : _("Next")),
    el("a", { class: "button", href: `#${back}` }, _("Back")),
    more,
  );
}

const closingWay = (name) => way(closing[closing.indexOf(name) - 1] ?? lastRating, closing[closing.indexOf(name) + 1]);

function purpose() {
  if (form.after_action) return _("Action has been taken on these failure modes. Please rate them as they are now.");
  if (form.round > 1 && !form.blind) return _("This is round %(round)s. Look at your last answers again, and keep or change each.", { round: form.round });
  return ngettext("Please rate %(count)s way in which this can fail.", "Please rate %(count)s ways in which this can fail.", modes.length);
}

export function startScreen(goToGap) {
  const minutes = Math.max(1, Math.round((gaps().length * form.seconds_a_question) / 60));
  const begun = gaps().length < questions.length;
  const invitation = [
    el("p", {}, form.expert && [_("Hello, %(name)s.", { name: form.expert }), " "], purpose(), gaps().length > 0 && [" ", ngettext("Allow about %(count)s minute.", "Allow about %(count)s minutes.", minutes)]),
    form.note && el("p", { class: "note lines" }, form.note),
    el(
      "ul",
      {},
      el("li", {}, _("Every answer is saved at once. Leave when you like, and come back by the same link.")),
      el("li", {}, _("If you do not know, choose “Can't judge”.")),
      el("li", {}, _("The organisers see your answers. Other experts see only the panel's spread and comments in a later round, without names.")),
      el("li", { class: "roomy-only" }, _("On a keyboard, press an answer's number: 0 is 10, and ? is “Can't judge”."), form.round > 1 && !form.blind && [" ", _("K keeps your last answer.")]),
    ),
    el(
      "div",
      { class: "row" },
      el("button", { class: "primary", "data-stop": true, onclick: goToGap }, begun ? _("Continue") : _("Start")),
      el("a", { class: "button", href: "#grid/1" }, _("Use the compact grid")),
      form.item_choices?.length > 0 && el("a", { href: "#items" }, _("Choose other items")),
    ),
  ];
  return el(
    "section",
    { class: "card narrow" },
    el("h1", {}, form.project),
    form.description && el("p", { class: "soft lines" }, form.description),
    modes.length ? invitation : el("p", { class: "note" }, form.blind ? _("This round has no questions for you. Thank you.") : _("There is nothing to rate yet. Please come back later by the same link.")),
    !modes.length && form.item_choices?.length > 0 && el("a", { href: "#items" }, _("Choose other items")),
  );
}

export function ratingScreen(number) {
  const mode = modes[number - 1];
  const own = form.ask.comparisons_per_failure_mode ? pairs.map(([a, b]) => pairCard(mode.key, a, b)) : [];
  return [
    el(
      "section",
      { class: "card" },
      el(
        "div",
        { class: "row spread small" },
        el("span", { class: "soft" }, _("Failure mode %(number)s of %(all)s", { number, all: modes.length })),
        el("a", { href: `#grid/${Math.ceil(number / GRID_ROWS)}` }, searchable ? _("Compact grid and search") : _("Compact grid")),
      ),
      el("h1", {}, mode.name || mode.key),
      description(mode),
    ),
    el("p", { class: "in-view", "aria-hidden": "true" }, mode.name || mode.key, mode.cause && el("span", { class: "key" }, ` ${mode.cause}`)),
    el("div", { class: "questions" }, form.factors.map((factor) => ratingCard(mode, factor))),
    own.length > 0 && [el("p", {}, _("For this failure mode alone:")), el("div", { class: "questions" }, own)],
    way(number > 1 ? `rate/${number - 1}` : "start", number < modes.length ? `rate/${number + 1}` : closing[0], carryOverSwitch()),
  ];
}

export function gridScreen(page) {
  const [title, table, steps, single] = [el("h1"), el("div"), el("div"), el("a", { class: "small" }, _("One at a time"))];

  function show(number) {
    const rows = found();
    const first = Math.min(number - 1, Math.max(0, Math.ceil(rows.length / GRID_ROWS) - 1)) * GRID_ROWS;
    const shown = rows.slice(first, first + GRID_ROWS);
    const last = first + shown.length;
    const here = first / GRID_ROWS + 1;
    const span = { first: first + 1, last, all: rows.length };
    const range = rows.length < modes.length ? _("Failure modes %(first)s to %(last)s of %(all)s found", span) : _("Failure modes %(first)s to %(last)s of %(all)s", span);
    title.textContent = shown.length ? range : _("No failure mode matches");
    single.href = `#rate/${shown[0]?.number ?? 1}`;
    fill(table, shown.length > 0 && grid(shown));
    fill(steps, way(here > 1 ? `grid/${here - 1}` : "start", last < rows.length ? `grid/${here + 1}` : closing[0], carryOverSwitch()));
  }

  function searched() {
    forgetScreen();
    history.replaceState(null, "", "#grid/1");
    show(1);
  }

  show(page);
  const advice = el("p", { class: "soft small" }, _("Open a failure mode for its details, the meaning of each term, and comments."));
  return [el("section", { class: "card" }, el("div", { class: "row spread" }, title, single), advice, finder(searched), table), steps];
}

function weighingScreen(name, title, cards) {
  const intro = el("p", { class: "soft" }, _("Think of deciding what to fix first, over all the failure modes."));
  return [el("section", { class: "card" }, el("h1", {}, title), intro), el("div", { class: "questions" }, cards), closingWay(name)];
}

export const importanceScreen = () => weighingScreen("importance", _("How important is each factor?"), weighed.map(importanceCard));

export const pairsScreen = () => weighingScreen("pairs", _("What matters more?"), pairs.map(([a, b]) => pairCard(null, a, b)));
