// The last look before submitting, and the pages that follow it.

import * as answers from "./answers.js";
import { carried, form, given, importanceId, inWords, outbox, pairId, pairs, ratingId } from "./answers.js";
import { el, fill, live } from "./dom.js";
import { doubtAbout, pairInWords } from "./weighing.js";
import { _, ngettext } from "./words.js";

const REVIEW_ROWS = 100;

function shown(id, words, about = "") {
  if (given(id) !== undefined) return words(given(id));
  if (carried(id) !== undefined) return [words(carried(id)), " ", el("span", { class: "badge" }, _("As last time"))];
  return [about, el("span", { class: "badge warn" }, _("Not answered"))];
}

function ratingCell(mode, factor) {
  const sure = form.confidence_terms.find(({ term }) => term === given(ratingId(mode.key, factor.key, "confidence")));
  const comment = given(ratingId(mode.key, factor.key, "comment"));
  return el(
    "td",
    { "data-label": factor.name, class: "name" },
    factor.key === "S" && mode.earlier_severity !== undefined ? inWords(mode.earlier_severity, factor.terms) : shown(ratingId(answers.leaderOf(mode, factor) ?? mode.key, factor.key), (value) => inWords(value, factor.terms)),
    sure && el("small", {}, sure.label),
    comment && el("small", {}, `“${comment}”`),
  );
}

const pairList = (mode) => pairs.map(([a, b]) => el("li", {}, shown(pairId(mode, a.key, b.key), pairInWords, [_("%(first)s or %(second)s:", { first: a.name, second: b.name }), " "])));

function ownAnswers(page, editable) {
  const first = (page - 1) * REVIEW_ROWS;
  const link = (screen, text) => (editable ? el("a", { href: `#${screen}` }, text) : text);
  const own = form.ask.comparisons_per_failure_mode;
  const row = (mode, place) =>
    el(
      "tr",
      {},
      el("th", { scope: "row", class: "name" }, link(`rate/${first + place + 1}`, mode.name || mode.key), el("small", {}, [mode.item, mode.cause].filter(Boolean).join(" · "))),
      form.factors.map((factor) => ratingCell(mode, factor)),
      own && el("td", {}, el("ul", { class: "notices" }, pairList(mode.key))),
    );
  const headings = [_("Failure mode"), ...form.factors.map(({ name }) => name), ...(own ? [_("What matters more")] : [])];
  const importance = ({ key, name }) => el("li", {}, `${name}: `, shown(importanceId(key), (value) => inWords(value, form.importance_terms)));
  return [
    el("h2", {}, _("Your answers")),
    el(
      "table",
      { class: "stacks grid" },
      el("thead", {}, el("tr", {}, headings.map((text) => el("th", {}, text)))),
      el("tbody", {}, form.failure_modes.slice(first, first + REVIEW_ROWS).map(row)),
    ),
    el(
      "p",
      { class: "row pager" },
      page > 1 && el("a", { href: `#review/${page - 1}` }, _("Earlier rows")),
      first + REVIEW_ROWS < form.failure_modes.length && el("a", { href: `#review/${page + 1}` }, _("Later rows")),
    ),
    form.ask.importance && [el("h3", {}, link("importance", _("Importance"))), el("ul", {}, answers.weighed.map(importance))],
    form.ask.comparisons && [el("h3", {}, link("pairs", _("What matters more"))), el("ul", {}, pairList(null))],
  ];
}

function answersCard(page, editable) {
  const card = el("section", { class: "card" });
  let drawn;
  live(() => {
    // Redrawing would drop the focus, so it waits for an answer to change.
    const state = [...outbox.entries.values()].reduce((sum, { at }) => sum + (at % 1e9), outbox.entries.size);
    if (state !== drawn) fill(card, ownAnswers(page, editable));
    drawn = state;
  });
  return card;
}

// A button that asks the server for a change of state, and says so if that fails.
function serverButton(label, path, before, after) {
  const problem = el("p", { class: "note error", role: "alert", hidden: true });
  const button = el("button", { class: path === "submit/" && "primary", "data-stop": true }, label);
  button.addEventListener("click", async () => {
    const ready = await before();
    const reply = ready && (await answers.call("POST", path, { round: form.round }).catch(() => null));
    if (reply?.status === 200) return after();
    problem.hidden = false;
    problem.textContent = reply?.body?.detail ?? outbox.blocked?.detail ?? _("The server cannot be reached. Your answers are kept: try again when you are back online.");
  });
  return [problem, button];
}

export function reopenButton(redraw, label = _("Reopen my answers")) {
  return serverButton(label, "reopen/", () => true, () => {
    Object.assign(form, { submitted: false, reopened: true });
    outbox.blocked = null;
    outbox.flush();
    redraw();
  });
}

function standing(goToGap) {
  const missing = answers.gaps();
  const kept = missing.filter(({ id }) => carried(id) !== undefined).length;
  const open = missing.length - kept;
  const doubts = [[null, "pairs"], ...form.failure_modes.map(({ key }, place) => [key, `rate/${place + 1}`])].filter(([key]) => doubtAbout(key));
  return [
    !missing.length && el("p", { class: "note success" }, _("You have answered everything.")),
    open > 0 && el("p", { class: "note warning" }, ngettext("%(count)s question still open. You can submit all the same.", "%(count)s questions still open. You can submit all the same.", open), " ", el("button", { class: "link", onclick: goToGap }, _("Go to the first"))),
    kept > 0 && el("p", { class: "note" }, ngettext("For %(count)s question, your last answer stands.", "For %(count)s questions, your last answer stands.", kept)),
    doubts.length > 0 && el("p", { class: "note warning" }, _("Some of your comparisons pull against each other."), " ", el("a", { href: `#${doubts[0][1]}` }, _("Take a second look"))),
  ];
}

export function reviewScreen(page, redraw, goToGap) {
  async function allSaved() {
    await outbox.flush();
    return !outbox.waiting.length;
  }
  const submit = serverButton(_("Submit my answers"), "submit/", allSaved, () => {
    Object.assign(form, { submitted: true, awaiting: [] });
    redraw();
  });
  const notes = el("div");
  let said;
  live(() => {
    const fresh = el("div", {}, standing(goToGap));
    if (fresh.textContent !== said) fill(notes, [...fresh.childNodes]);
    said = notes.textContent;
  });
  const intro = el("p", {}, form.reopened ? _("What you submitted still counts. Your changes do once you submit again.") : _("Your answers count once you submit them."));
  return [el("section", { class: "card" }, el("h1", {}, _("Review and submit")), intro, notes, submit), answersCard(page, true)];
}

function awaitingCard(redraw) {
  const count = form.awaiting.length;
  const first = form.failure_modes.findIndex(({ key }) => key === form.awaiting[0]) + 1;
  const start = () => {
    history.pushState(null, "", `#rate/${first}`);
    redraw();
  };
  return el(
    "section",
    { class: "card" },
    el("h1", {}, ngettext("%(count)s new failure mode awaits you", "%(count)s new failure modes await you", count)),
    el("p", {}, _("Thank you for your answers on “%(project)s”. They are submitted, and go on counting.", form)),
    reopenButton(start, ngettext("Rate it", "Rate them", count)),
  );
}

export function finishedScreen(page, redraw) {
  if (form.open && form.awaiting?.length) return [awaitingCard(redraw), answersCard(page, false)];
  const unsubmitted = form.reopened ? _("What you submitted counts, but your later changes were not submitted.") : _("Yours were not submitted.");
  const fate = form.submitted ? _("Yours were submitted: thank you.") : unsubmitted;
  const thanks = form.open
    ? [el("h1", {}, _("Thank you")), el("p", {}, _("Your answers for “%(project)s” are submitted. You can close this page.", form))]
    : [
        el("h1", {}, _("This questionnaire is closed")),
        el("p", {}, _("“%(project)s” takes no answers at present.", form), " ", fate),
        el("p", {}, _("If another round opens, this same link leads to it.")),
      ];
  const reopen = form.open && [el("p", { class: "soft small" }, _("To change something or fill a gap, reopen them and submit again.")), reopenButton(redraw)];
  return [el("section", { class: "card" }, thanks, reopen), answersCard(page, false)];
}
