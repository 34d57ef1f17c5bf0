// What stands around the table: the story of the selected cell, the checks, and whether all is saved.

import { el, fill } from "../questionnaire/dom.js";
import { counted } from "./words.js";
import { rowsWithAfter, settleable } from "./commands.js";
import { checksOf, columnMeaning, labelOf, plain, refused, setup, sheet, sourceOf, stored, view } from "./model.js";
import { current } from "./selection.js";
import { history, link } from "./sync.js";

const MOST_CHECKS = 200;
const byId = (id) => document.getElementById(id);
const button = (command, label) => setup.can_edit && el("button", { type: "button", class: "slim", "data-command": command }, label);
const SOURCES = { team: "The team's rating.", target: "A target, which the ranking leaves aside.", rerating: "Rated again after the actions.", unchanged: "As before the actions." };
let told = "";

export function tellOfTheCell() {
  const { key, column } = current();
  if (key === undefined) return (told = "") || fill(byId("story"));
  const source = sourceOf(key, column);
  const pooled = setup.can_edit ? settleable().length : 0;
  const [targets, confirmed] = ["target", "rerating"].map((own) => (column.meaning.startsWith("after") ? rowsWithAfter(own).length : 0));
  const rank = column.meaning === "rank" && (sheet.ranksOutdated ? "The ranks are from before the latest changes." : "By the leading method.");
  const checks = checksOf(key, column);
  const state = JSON.stringify([key, column.key, stored(key, column), source, pooled, targets, confirmed, rank, checks]);
  if (state === told) return;
  told = state;
  const origin = el("span", {}, SOURCES[source] ?? rank);
  fill(
    byId("story"),
    el("strong", {}, `${key} · ${labelOf(column)}`),
    checks.map(({ message }) => el("span", { class: "flag" }, message)),
    origin,
    pooled > 0 && [button("median", `Settle ${pooled > 1 ? `${pooled} ` : ""}at the median`), button("highest", "At the highest")],
    targets > 0 && button("confirm", "The actions are done: rank by it"),
    confirmed > 0 && button("unconfirm", "Make it a target"),
  );
  if (["experts", "settled"].includes(source)) setTimeout(() => told === state && showAnswers(origin, key, column), 120);
}

async function showAnswers(place, key, column) {
  const query = new URLSearchParams({ key, factor: column.factor, ...(column.meaning === "after" && { after: 1 }) });
  const story = await fetch(`${setup.urls.answers}?${query}`).then((reply) => reply.json()).catch(() => null);
  const said = ({ expert, value, comment }) => [" ", el("span", { class: "answer" }, `${expert} `, el("b", {}, value), comment && ` “${comment}”`)];
  if (story) fill(place, story.origin, story.answers.map(said));
}

export function listChecks() {
  const found = sheet.order.flatMap((key) => checksOf(key).map((check) => ({ key, ...check })));
  fill(byId("check-count"), found.length.toLocaleString("en")).className = `badge ${found.length ? "warn" : "good"}`;
  if (byId("checks").hidden) return;
  const name = columnMeaning("failure-mode");
  const entry = ({ key, column, message }) =>
    el("li", {}, el("button", { type: "button", class: "link", "data-go": key, "data-column": column }, `Row ${sheet.numbers.get(key)}: ${stored(key, name).slice(0, 60) || key}`), el("div", {}, message));
  const more = found.length - MOST_CHECKS;
  fill(byId("check-list"), found.slice(0, MOST_CHECKS).map(entry), more > 0 && el("li", {}, `And ${more.toLocaleString("en")} more.`), !found.length && el("li", {}, "Nothing that an auditor would stop at."));
}

export function listItems() {
  const column = columnMeaning("item");
  const names = new Set(sheet.order.map((key) => stored(key, column)));
  const items = new Map([...names].reverse().map((name) => [plain(name), name]).reverse());
  items.delete("");
  const option = ([value, name]) => el("option", { value, selected: value === view.item }, name.slice(0, 50));
  if (document.activeElement !== byId("item")) fill(byId("item"), [["", "All items"], ...items].map(option)).hidden = items.size < 2 && !view.item;
}

export function showState() {
  const words = link.trouble ? `${link.trouble}${link.waiting ? ": not saved yet" : ""}` : link.waiting ? "Saving…" : refused.size ? `${counted(refused.size, "cell")} not saved` : "Saved";
  const state = byId("save-state");
  if (state.textContent !== words) state.textContent = words;
  state.className = `save-state${link.trouble || refused.size ? " lost" : link.waiting ? " waiting" : ""}`;
  state.hidden = !setup.can_edit && !link.trouble;
  for (const name of ["undo", "redo"]) document.querySelector(`[data-command=${name}]`)?.toggleAttribute("disabled", !history[name].length);
}
