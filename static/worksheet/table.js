// Draws the table. Rows come in blocks, and only the blocks near the window exist.

import { el, fill } from "../questionnaire/dom.js";
import { cellId, checksOf, columnMeaning, holds, isEditable, labelOf, pending, refused, sheet, sourceOf, stored, textOf, view } from "./model.js";

const BLOCK = 12;
const USUAL_ROW_HEIGHT = 52;
const OF_THE_ITEM = ["number", "higher-level", "item", "focus-element", "higher-function", "function", "requirement"];
const SHORT = ["number", "class", "due", "status", "completed", "owner", "zone"];

export const scroller = document.getElementById("scroller");
export const table = document.getElementById("sheet");
export const painter = { selection() {} };
let blocks = [];
const heights = [];
const lines = new Map(); // the rows that are drawn, by key

function widthOf(column) {
  const sample = sheet.order.slice(0, 200).map((key) => stored(key, column).length).sort((a, b) => a - b);
  const usual = sample[Math.floor(sample.length * 0.85)] ?? 0;
  const word = Math.min(14, Math.max(...column.heading.split(/[\s/]+/).map(({ length }) => length)));
  const least = 1.3 + word * 0.52;
  if (["rating", "computed"].includes(holds(column)) && column.meaning !== "zone") return Math.max(3.4, least, 1.1 + 0.56 * Math.min(12, sample.at(-1) ?? 0));
  if (SHORT.includes(column.meaning) || (column.meaning === "own" && usual < 12)) return Math.max(least, { class: 4, number: 4, zone: 7.8 }[column.meaning] ?? 6.8);
  return Math.max(least, Math.min(20, Math.max(column.meaning === "item" ? 8 : 11, 1.9 * Math.sqrt(usual))));
}

function head() {
  const bands = [];
  for (const { band } of sheet.columns) {
    if (bands.at(-1)?.band === band) bands.at(-1).count += 1;
    else bands.push({ band, count: 1 });
  }
  const heading = (column) => {
    const sorted = view.sort === column.key && (view.falling ? "descending" : "ascending");
    const button = el("button", { type: "button", tabindex: -1, "data-sort": column.key, title: `Sort by ${labelOf(column)}` }, column.heading || "–");
    return el("th", { scope: "col", "aria-sort": sorted, class: column.meaning }, button);
  };
  const bandRow = bands.map(({ band, count }) => (band ? el("th", { scope: "colgroup", colspan: count }, el("span", {}, band)) : el("td", { colspan: count })));
  return el(
    "thead",
    {},
    bands.some(({ band }) => band) && el("tr", { class: "bands" }, el("td"), bandRow),
    el("tr", {}, el("th", { scope: "col", class: "row-number" }, "Row"), sheet.columns.map(heading)),
  );
}

export function drawAll() {
  const hadFocus = table.contains(document.activeElement);
  const { scrollTop, scrollLeft } = scroller;
  const widths = [3.2, ...sheet.columns.map(widthOf)];
  const columns = widths.map(() => el("col"));
  columns.forEach((column, place) => (column.style.width = `${widths[place]}rem`));
  table.style.width = `${widths.reduce((sum, width) => sum + width)}rem`;
  blocks.forEach((block, number) => block.drawn && (heights[number] = block.offsetHeight));
  lines.clear();
  blocks = Array.from({ length: Math.ceil(sheet.shown.length / BLOCK) }, (_, number) => blank(el("tbody"), number));
  fill(table, el("colgroup", {}, columns), head(), blocks);
  table.setAttribute("aria-rowcount", sheet.shown.length + table.tHead.rows.length);
  scroller.style.setProperty("--head", `${table.tHead.offsetHeight}px`);
  scroller.scrollTo(scrollLeft, scrollTop);
  drawNearby();
  painter.selection(hadFocus);
}

const keysOf = (number) => sheet.shown.slice(number * BLOCK, (number + 1) * BLOCK);

function blank(block, number) {
  const cell = el("td", { colspan: sheet.columns.length + 1 });
  cell.style.height = `${heights[number] ?? keysOf(number).length * USUAL_ROW_HEIGHT}px`;
  return Object.assign(fill(block, el("tr", { "aria-hidden": "true" }, cell)), { drawn: false });
}

function draw(number) {
  const block = blocks[number];
  if (!block || block.drawn) return false;
  const rows = keysOf(number).map((key, offset) => {
    const cells = sheet.columns.map(() => el("td", { role: "gridcell", tabindex: -1 }));
    const index = number * BLOCK + offset + table.tHead.rows.length + 1;
    const line = el("tr", { "aria-rowindex": index, "data-key": key }, el("th", { scope: "row", class: "row-number", title: key }, sheet.numbers.get(key)), cells);
    lines.set(key, line);
    paintLine(line, key);
    return line;
  });
  fill(block, rows).drawn = true;
  return true;
}

function drawNearby() {
  const distance = (block) => Math.max(block.offsetTop - scroller.scrollTop - scroller.clientHeight, scroller.scrollTop - block.offsetTop - block.offsetHeight);
  for (let wanted; (wanted = blocks.findIndex((block) => !block.drawn && distance(block) < 300)) >= 0; ) draw(wanted);
  const far = blocks.filter((block) => block.drawn && distance(block) > 3000 && !block.contains(document.activeElement));
  for (const block of far) {
    const number = blocks.indexOf(block);
    heights[number] = block.offsetHeight;
    keysOf(number).forEach((key) => lines.delete(key));
    blank(block, number);
  }
}

scroller.addEventListener("scroll", () => {
  drawNearby();
  painter.selection(false);
});

export function cellAt(key, place, evenIfFar = false) {
  if (evenIfFar) draw(Math.floor(sheet.places.get(key) / BLOCK));
  return lines.get(key)?.cells[place + 1];
}

export const drawnLines = () => lines;

// Only the rows that can look different, as painting them all would be felt on every key.
export function paintCells() {
  const typedIn = new Set([...pending.keys(), ...refused.keys()].map((id) => id.split("\n")[0]));
  for (const [key, line] of lines) {
    const above = sheet.shown[sheet.places.get(key) - 1];
    const basis = [sheet.rows.get(key), sheet.rows.get(above), sheet.ranks, sheet.ranksOutdated, sheet.limit];
    const isTypedIn = typedIn.has(key) || typedIn.has(above);
    if (isTypedIn || !basis.every((part, place) => part === line.basis?.[place])) paintLine(line, key);
    line.basis = isTypedIn ? null : basis;
  }
}

function paintLine(line, key) {
  const above = sheet.shown[sheet.places.get(key) - 1];
  const repeats = (column) => above !== undefined && textOf(key, column) === textOf(above, column);
  const sameItem = repeats(columnMeaning("item"));
  const sameMode = sameItem && repeats(columnMeaning("failure-mode"));
  line.className = sameItem ? "" : "new-item";
  sheet.columns.forEach((column, place) => {
    const grouped = OF_THE_ITEM.includes(column.meaning) ? sameItem : ["failure-mode", "effect"].includes(column.meaning) && sameMode;
    paintCell(line.cells[place + 1], key, column, grouped && repeats(column));
  });
}

function paintCell(cell, key, column, repeated) {
  const id = cellId(key, column.key);
  const text = textOf(key, column);
  const fault = refused.get(id);
  const checks = checksOf(key, column);
  const high = text === "H" || text === "Unacceptable" || (column.meaning.endsWith("rpn") && sheet.limit && Number(text) >= sheet.limit);
  const marks = {
    [holds(column)]: true,
    "failure-mode": column.meaning === "failure-mode",
    [`from-${sourceOf(key, column)}`]: sourceOf(key, column),
    repeated: repeated && text,
    flagged: checks.length,
    pending: pending.has(id),
    high: holds(column) === "computed" && high,
    medium: holds(column) === "computed" && ["M", "Reduce"].includes(text),
    outdated: column.meaning === "rank" && sheet.ranksOutdated,
  };
  const className = Object.keys(marks).filter((name) => marks[name]).map((name) => (name === "text" ? "words" : name)).join(" ");
  const look = JSON.stringify([text, className, fault, checks]);
  if (cell.look === look) return;
  Object.assign(cell, { look, className, title: checks.map(({ message }) => message).join("\n") });
  cell.ariaReadOnly = isEditable(column) ? null : "true";
  cell.ariaInvalid = fault ? "true" : null;
  const why = fault && `${fault.reason}${fault.changed_meanwhile && fault.value ? ` You typed “${fault.value}”.` : ""}`;
  fill(cell, text, fault && el("small", { class: "fault", role: "alert" }, why));
}
