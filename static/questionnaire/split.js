// Sliders that split an answer over several terms, and always total 100%.

import { percentages, termValue } from "./answers.js";
import { el, live } from "./dom.js";
import { _ } from "./words.js";

// The difference goes to or comes from the terms that were touched longest ago, so recent settings hold.
function rebalance(parts, moved, wanted, byAge, terms) {
  let owed = wanted - (parts[moved] ?? 0);
  const next = { ...parts, [moved]: wanted };
  const others = byAge.filter((term) => term !== moved && next[term]);
  if (owed < 0) {
    const place = terms.indexOf(moved);
    const taker = others[0] ?? terms[place - 1] ?? terms[place + 1];
    return { ...next, [taker]: (next[taker] ?? 0) - owed };
  }
  for (const term of others) {
    const taken = Math.min(owed, next[term]);
    next[term] -= taken;
    owed -= taken;
  }
  return next;
}

export function splitter({ terms, value, save }) {
  const keys = terms.map(({ term }) => term);
  let byAge = keys;
  let dragged = null;
  const current = () => dragged ?? percentages(value());

  function move(term, wanted) {
    const parts = Object.keys(current()).length ? current() : { [term]: 100 };
    dragged = rebalance(parts, term, wanted, byAge, keys);
    byAge = [...byAge.filter((other) => other !== term), term];
    paint();
  }

  function release() {
    const used = Object.entries(current()).filter(([, part]) => part);
    dragged = null;
    save(used.length === 1 ? termValue(used[0][0]) : Object.fromEntries(used.map(([term, part]) => [term, part / 100])));
  }

  const rows = terms.map(({ term, label, guidance }) => {
    const shown = el("span", { class: "num", "aria-hidden": "true" });
    const slider = el("input", { type: "range", min: 0, max: 100, step: 5, onchange: release });
    slider.addEventListener("input", () => move(term, Number(slider.value)));
    return { term, shown, slider, label: el("label", {}, el("span", {}, `${term} ${label} `, el("small", { class: "soft" }, guidance)), shown, slider) };
  });
  const total = el("p", { class: "sentence" });

  function paint() {
    const parts = current();
    for (const { term, shown, slider } of rows) {
      slider.value = parts[term] ?? 0;
      shown.textContent = `${parts[term] ?? 0}%`;
    }
    const sum = Object.values(parts).reduce((a, b) => a + b, 0);
    total.textContent = sum ? _("Total: %(sum)s%%", { sum }) : _("Move a slider. The others follow, to total 100%%.");
  }

  live(paint);
  return el("div", { class: "split", "data-stop": true }, rows.map(({ label }) => label), total);
}
