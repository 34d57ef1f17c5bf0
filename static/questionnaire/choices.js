// A group of answers: one tap or one key picks, and the arrow keys move without picking.

import { el, live } from "./dom.js";
import { _ } from "./words.js";

export const CANT_JUDGE = { value: null, key: "?", label: _("Can't judge") };

// 1 to 9, and 0 for the tenth. Grades also answer to their letter.
export function termChoices(terms) {
  const lettered = terms.every(({ term }) => /^[A-Z]$/.test(term));
  return terms.map(({ term, label, guidance }, place) => ({
    value: term,
    key: String((place + 1) % 10),
    mark: lettered ? term : String(place + 1),
    label,
    guidance,
  }));
}

export function choiceForKey(choices, event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const pressed = event.key.toUpperCase();
  return choices.find(({ key, mark }) => pressed === key || pressed === mark);
}

export function choiceGroup({ choices, labelledBy, question, chosen, pick, chips = false }) {
  const group = el("div", {
    class: chips ? "choices chips" : "choices",
    role: "radiogroup",
    "aria-labelledby": labelledBy,
    "data-stop": true,
    "data-question": question,
    onkeydown,
  });
  const buttons = choices.map(({ value, key, mark, label, guidance, aside }) =>
    el(
      "button",
      { type: "button", class: "choice", role: "radio", "aria-keyshortcuts": key, onclick: () => pick(value, group) },
      el("kbd", {}, mark ?? key),
      el("span", { class: "words" }, label, guidance && el("small", {}, guidance)),
      aside && el("span", { class: "aside" }, aside),
    ),
  );
  group.append(...buttons);

  function onkeydown(event) {
    const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
    const choice = choiceForKey(choices, event);
    if (step) buttons.at((buttons.indexOf(document.activeElement) + step) % buttons.length).focus();
    else if (!choice) return;
    else if (!event.repeat) pick(choice.value, group); // a held key would answer question after question
    event.preventDefault();
  }

  live(() => {
    const current = choices.findIndex(({ value }) => value === chosen());
    buttons.forEach((button, place) => {
      button.setAttribute("aria-checked", place === current);
      button.tabIndex = place === Math.max(current, 0) ? 0 : -1;
    });
  });
  return group;
}
