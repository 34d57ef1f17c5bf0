// The card that asks for one rating.

import * as answers from "./answers.js";
import { confidence, earlier, form, given, outbox, ratingId } from "./answers.js";
import { CANT_JUDGE, choiceGroup, termChoices } from "./choices.js";
import { el, focusStop, live, moveOn, newId, repaint } from "./dom.js";
import { splitter } from "./split.js";
import { _, ngettext } from "./words.js";

const panelViews = new Map(form.panel.map((view) => [ratingId(view.failure_mode, view.factor), view]));

export function confidenceGroup(chosen, pick) {
  const title = el("h3", { id: newId() }, _("How sure are you?"));
  const choices = termChoices(form.confidence_terms);
  const group = choiceGroup({ choices, labelledBy: title.id, chips: true, chosen, pick });
  group.classList.add("confidence");
  return el("div", {}, title, group);
}

function lastAnswer(id, terms, keep) {
  if (earlier(id) === undefined) return null;
  return el(
    "div",
    { class: "note small row spread" },
    el("span", {}, answers.wasSubmitted(id) ? _("Your last answer:") : _("Your last draft, not submitted:"), " ", el("strong", {}, answers.inWords(earlier(id), terms))),
    el("button", { type: "button", class: "slim", "aria-keyshortcuts": "K", onclick: keep }, _("Keep")),
  );
}

function panelComments(view) {
  if (!view) return null;
  return el(
    "div",
    { class: "small panel-view" },
    el("h3", {}, ngettext("The percentages show how %(count)s other expert answered", "The percentages show how %(count)s other experts answered", view.count)),
    view.comments.map((comment) => el("blockquote", {}, comment)),
  );
}

function commentBox(id, factor) {
  const box = el("textarea", { rows: 2, maxlength: 32000, "aria-label": _("Comment on %(factor)s", { factor: factor.name }) });
  // Pasted text can hold a NUL or half an emoji, which the server would refuse.
  box.addEventListener("input", () => outbox.set(id, (box.value.toWellFormed?.() ?? box.value).replaceAll("\0", "")));
  const opener = el("button", { type: "button", class: "link small" }, _("Add a comment"));
  let opened = false;
  opener.addEventListener("click", () => {
    opened = true;
    repaint();
    box.focus();
  });
  live(() => {
    if (document.activeElement !== box) box.value = given(id) ?? "";
    opened ||= Boolean(box.value);
    [box.hidden, opener.hidden] = [!opened, opened];
  });
  return { box, opener };
}

export function sharedSeverity(mode, factor) {
  if (mode.earlier_severity !== undefined) return el("span", {}, _("%(answer)s, as you said for another cause", { answer: el("strong", {}, answers.inWords(mode.earlier_severity, factor.terms)) }));
  const leader = answers.leaderOf(mode, factor);
  const number = form.failure_modes.findIndex(({ key }) => key === leader) + 1;
  const words = el("strong");
  live(() => {
    const value = given(ratingId(leader, factor.key));
    words.textContent = value === undefined ? _("Not answered yet") : answers.inWords(value, factor.terms);
  });
  const link = el("a", { href: `#rate/${number}` }, _("failure mode %(number)s", { number }));
  return el("span", {}, _("%(answer)s, as for %(link)s", { answer: words, link }));
}

export function ratingCard(mode, factor) {
  if (answers.leaderOf(mode, factor)) {
    const why = el("p", { class: "small soft" }, _("It has the same effect, so this is asked once."));
    return el("section", { class: "card question" }, el("h2", {}, factor.name), el("p", {}, sharedSeverity(mode, factor)), why);
  }
  const id = ratingId(mode.key, factor.key);
  const title = el("h2", { id: newId() }, factor.name);
  const view = panelViews.get(id);
  const choices = termChoices(factor.terms).map((choice) => {
    const share = view?.shares[choice.value];
    return { ...choice, aside: share && _("%(share)s%% of others", { share: Math.round(share * 100) }) };
  });

  function answer(value, from) {
    const needsConfidence = answers.rate(mode.key, factor.key, value);
    moveOn(from, (stop) => stop.matches(".confidence") && !needsConfidence);
  }

  const group = choiceGroup({
    choices: [...choices, CANT_JUDGE],
    labelledBy: title.id,
    question: id,
    chosen: () => answers.singleTerm(given(id)),
    pick: (term, from) => answer(term === null ? null : answers.termValue(term), from),
  });
  const keep = () => earlier(id) !== undefined && answer(earlier(id), group);
  group.addEventListener("keydown", (event) => event.key === "k" && !event.repeat && keep());

  const sliders = splitter({ terms: factor.terms, value: () => given(id), save: (value) => answers.rate(mode.key, factor.key, value) });
  sliders.dataset.question = id;
  let splitting = given(id) != null && !answers.singleTerm(given(id));
  const switcher = el("button", { type: "button", class: "link small" });
  switcher.addEventListener("click", () => {
    splitting = !splitting;
    repaint();
    focusStop(splitting ? sliders : group);
  });
  const split = el("p", { class: "sentence small" });
  live(() => {
    const isSplit = given(id) != null && !answers.singleTerm(given(id));
    [group.hidden, sliders.hidden, split.hidden] = [splitting, !splitting, splitting || !isSplit];
    split.textContent = isSplit ? _("Your answer: %(answer)s", { answer: answers.inWords(given(id), factor.terms) }) : "";
    switcher.hidden = !form.ask.shares && !splitting;
    switcher.textContent = splitting ? _("Pick one answer") : _("Split my answer");
  });

  function pickConfidence(term, from) {
    answers.setConfidence(mode.key, factor.key, term);
    if (given(id) !== undefined) moveOn(from);
  }

  const comment = commentBox(ratingId(mode.key, factor.key, "comment"), factor);
  return el(
    "section",
    { class: "card question", "aria-labelledby": title.id },
    title,
    el("p", { class: "small" }, factor.question, " ", el("span", { class: "soft" }, factor.hint)),
    lastAnswer(id, factor.terms, keep),
    [group, sliders, split],
    form.ask.confidence && confidenceGroup(() => confidence.of(mode.key, factor.key), pickConfidence),
    panelComments(view),
    el("div", { class: "row spread" }, comment.opener, switcher),
    comment.box,
  );
}

export function carryOverSwitch() {
  if (!form.ask.confidence) return null;
  const box = el("input", { type: "checkbox", checked: confidence.carryOver });
  box.addEventListener("change", () => (confidence.carryOver = box.checked));
  return el("label", { class: "small" }, box, _("Carry my confidence over to the next rating"));
}
