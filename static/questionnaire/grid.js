// Many failure modes at once, for those who know the scale.

import * as answers from "./answers.js";
import { earlier, form, given, ratingId } from "./answers.js";
import { CANT_JUDGE, choiceForKey, termChoices } from "./choices.js";
import { el, live, moveOn } from "./dom.js";
import { sharedSeverity } from "./rating.js";
import { _ } from "./words.js";

export const GRID_ROWS = 20;

function picker({ label, choices, blank, chosen, pick, question }) {
  const options = choices.map(({ mark, key, label }) => el("option", {}, `${mark ?? key} · ${label}`));
  const placeholder = el("option", { disabled: true });
  const select = el("select", { "aria-label": label, "data-stop": true, "data-question": question }, placeholder, options);
  select.addEventListener("change", () => pick(choices[select.selectedIndex - 1].value));
  select.addEventListener("keydown", (event) => {
    const choice = choiceForKey(choices, event);
    // A letter would pick an option by the browser's type-ahead.
    if (event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey) event.preventDefault();
    if (!choice || event.repeat) return;
    const needsConfidence = pick(choice.value);
    moveOn(select, (stop) => stop.matches(".confidence") && !needsConfidence);
  });
  live(() => {
    placeholder.textContent = blank();
    select.selectedIndex = choices.findIndex(({ value }) => value === chosen()) + 1;
  });
  return select;
}

function cell(mode, factor) {
  if (answers.leaderOf(mode, factor)) return el("td", { "data-label": factor.name, class: "small" }, sharedSeverity(mode, factor));
  const id = ratingId(mode.key, factor.key);
  const label = _("%(factor)s of %(mode)s", { factor: factor.name, mode: mode.name || mode.key });
  const rating = picker({
    label,
    question: id,
    choices: [...termChoices(factor.terms), CANT_JUDGE],
    blank() {
      if (given(id) !== undefined) return answers.inWords(given(id), factor.terms);
      if (earlier(id) === undefined) return _("Choose…");
      const last = { answer: answers.inWords(earlier(id), factor.terms) };
      return answers.wasSubmitted(id) ? _("Last time: %(answer)s", last) : _("Not submitted: %(answer)s", last);
    },
    chosen: () => answers.singleTerm(given(id)),
    pick: (term) => answers.rate(mode.key, factor.key, term === null ? null : answers.termValue(term)),
  });
  if (!form.ask.confidence) return el("td", { "data-label": factor.name }, rating);
  const sure = picker({
    label: _("Confidence in the %(rating)s", { rating: label }),
    choices: termChoices(form.confidence_terms),
    blank: () => _("How sure?"),
    chosen: () => answers.confidence.of(mode.key, factor.key),
    pick: (term) => answers.setConfidence(mode.key, factor.key, term),
  });
  sure.classList.add("confidence");
  return el("td", { "data-label": factor.name }, rating, sure);
}

export function grid(rows) {
  const heading = (factor) => el("th", {}, factor.name, el("br"), el("span", { class: "key" }, factor.hint));
  const row = ({ mode, number }) =>
    el(
      "tr",
      {},
      el(
        "th",
        { scope: "row", class: "name" },
        el("a", { href: `#rate/${number}` }, mode.name || mode.key),
        el("small", {}, [mode.item, mode.cause].filter(Boolean).join(" · ")),
      ),
      form.factors.map((factor) => cell(mode, factor)),
    );
  return el(
    "table",
    { class: "grid stacks" },
    el("thead", {}, el("tr", {}, el("th", {}, _("Failure mode")), form.factors.map(heading))),
    el("tbody", {}, rows.map(row)),
  );
}
