// The screens on which questions are asked, and the way from each to the next.

import { form, gaps, pairs, questions } from "./answers.js";
import { counted, el, fill, forgetScreen } from "./dom.js";
import { finder, found, searchable } from "./finder.js";
import { GRID_ROWS, grid } from "./grid.js";
import { carryOverSwitch, ratingCard } from "./rating.js";
import { importanceCard, pairCard } from "./weighing.js";

const modes = form.failure_modes;
const closing = [form.ask.importance && "importance", form.ask.comparisons && pairs.length && "pairs", "review"].filter(Boolean);
const lastRating = modes.length ? `rate/${modes.length}` : "start";

function way(back, next, ...more) {
  return el(
    "nav",
    { class: "row", "aria-label": "Steps" },
    el("a", { class: "button primary", href: `#${next}`, "data-stop": true }, next === "review" ? "Review answers" : "Next"),
    el("a", { class: "button", href: `#${back}` }, "Back"),
    more,
  );
}

const closingWay = (name) => way(closing[closing.indexOf(name) - 1] ?? lastRating, closing[closing.indexOf(name) + 1]);

function purpose() {
  if (form.after_action) return "Action has been taken on these failure modes. Please rate them as they are now.";
  if (form.round > 1 && !form.blind) return `This is round ${form.round}. Look at your last answers again, and keep or change each.`;
  return `Please rate ${counted(modes.length, "way")} in which this can fail.`;
}

export function startScreen(goToGap) {
  const minutes = Math.max(1, Math.round((gaps().length * form.seconds_a_question) / 60));
  const begun = gaps().length < questions.length;
  const invitation = [
    el("p", {}, form.expert && `Hello, ${form.expert}. `, purpose(), gaps().length > 0 && ` Allow about ${counted(minutes, "minute")}.`),
    form.note && el("p", { class: "note lines" }, form.note),
    el(
      "ul",
      {},
      el("li", {}, "Every answer is saved at once. Leave when you like, and come back by the same link."),
      el("li", {}, "If you do not know, choose “Can't judge”."),
      el("li", {}, "The organisers see your answers. Other experts see only the panel's spread and comments in a later round, without names."),
      el("li", { class: "roomy-only" }, "On a keyboard, press an answer's number: 0 is 10, and ? is “Can't judge”.", form.round > 1 && !form.blind && " K keeps your last answer."),
    ),
    el(
      "div",
      { class: "row" },
      el("button", { class: "primary", "data-stop": true, onclick: goToGap }, begun ? "Continue" : "Start"),
      el("a", { class: "button", href: "#grid/1" }, "Use the compact grid"),
      form.item_choices?.length > 0 && el("a", { href: "#items" }, "Choose other items"),
    ),
  ];
  return el(
    "section",
    { class: "card narrow" },
    el("h1", {}, form.project),
    form.description && el("p", { class: "soft lines" }, form.description),
    modes.length ? invitation : el("p", { class: "note" }, form.blind ? "This round has no questions for you. Thank you." : "There is nothing to rate yet. Please come back later by the same link."),
    !modes.length && form.item_choices?.length > 0 && el("a", { href: "#items" }, "Choose other items"),
  );
}

function description(mode) {
  const facts = [
    ["Item", mode.item],
    ...(mode.details ?? []).map(({ label, value }) => [label, value]),
    ["Cause", mode.cause],
    ["Effect", mode.effect],
    ["Controls", mode.controls],
    ["Record", mode.record],
    ["Actions", mode.actions.join("\n")],
  ].filter(([, text]) => text);
  return facts.length > 0 && el("dl", { class: "facts" }, facts.map(([name, text]) => [el("dt", {}, name), el("dd", {}, text)]));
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
        el("span", { class: "soft" }, `Failure mode ${number} of ${modes.length}`),
        el("a", { href: `#grid/${Math.ceil(number / GRID_ROWS)}` }, searchable ? "Compact grid and search" : "Compact grid"),
      ),
      el("h1", {}, mode.name || mode.key),
      description(mode),
    ),
    el("p", { class: "in-view", "aria-hidden": "true" }, mode.name || mode.key, mode.cause && el("span", { class: "key" }, ` ${mode.cause}`)),
    el("div", { class: "questions" }, form.factors.map((factor) => ratingCard(mode, factor))),
    own.length > 0 && [el("p", {}, "For this failure mode alone:"), el("div", { class: "questions" }, own)],
    way(number > 1 ? `rate/${number - 1}` : "start", number < modes.length ? `rate/${number + 1}` : closing[0], carryOverSwitch()),
  ];
}

export function gridScreen(page) {
  const [title, table, steps, single] = [el("h1"), el("div"), el("div"), el("a", { class: "small" }, "One at a time")];

  function show(number) {
    const rows = found();
    const first = Math.min(number - 1, Math.max(0, Math.ceil(rows.length / GRID_ROWS) - 1)) * GRID_ROWS;
    const shown = rows.slice(first, first + GRID_ROWS);
    const last = first + shown.length;
    const here = first / GRID_ROWS + 1;
    title.textContent = shown.length ? `Failure modes ${first + 1} to ${last} of ${rows.length}${rows.length < modes.length ? " found" : ""}` : "No failure mode matches";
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
  const advice = el("p", { class: "soft small" }, "Open a failure mode for its details, the meaning of each term, and comments.");
  return [el("section", { class: "card" }, el("div", { class: "row spread" }, title, single), advice, finder(searched), table), steps];
}

function weighingScreen(name, title, cards) {
  const intro = el("p", { class: "soft" }, "Think of deciding what to fix first, over all the failure modes.");
  return [el("section", { class: "card" }, el("h1", {}, title), intro), el("div", { class: "questions" }, cards), closingWay(name)];
}

export const importanceScreen = () => weighingScreen("importance", "How important is each factor?", form.factors.map(importanceCard));

export const pairsScreen = () => weighingScreen("pairs", "What matters more?", pairs.map(([a, b]) => pairCard(null, a, b)));
