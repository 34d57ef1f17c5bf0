// Narrows the grid to what an expert searches for, or to one item.

import { form } from "./answers.js";
import { el } from "./dom.js";
import { _ } from "./words.js";

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim().replace(/\s+/g, " ");
const rows = form.failure_modes.map((mode, place) => ({
  mode,
  number: place + 1,
  item: plain(mode.item),
  text: plain([mode.key, mode.name, mode.item, mode.cause, mode.effect, mode.controls, ...(mode.details ?? []).map(({ value }) => value)].join(" ")),
}));
const items = new Map(rows.filter(({ item }) => item).map(({ item, mode }) => [item, mode.item]));
const wanted = { words: "", item: "" };

export const searchable = rows.length > 8 || items.size > 1;

export function found() {
  const words = plain(wanted.words).split(" ");
  return rows.filter(({ item, text }) => (!wanted.item || item === wanted.item) && words.every((word) => text.includes(word)));
}

export function showAll() {
  Object.assign(wanted, { words: "", item: "" });
}

export function finder(changed) {
  if (!searchable) return null;
  const change = (field) => (event) => {
    wanted[field] = event.target.value;
    changed();
  };
  const option = ([value, name]) => el("option", { value, selected: value === wanted.item }, name.slice(0, 60));
  return el(
    "div",
    { class: "row filters", role: "search" },
    el("label", {}, _("Search"), el("input", { type: "search", value: wanted.words, oninput: change("words") })),
    items.size > 1 && el("label", {}, _("Item"), el("select", { onchange: change("item") }, [["", _("All items")], ...items].map(option))),
  );
}
