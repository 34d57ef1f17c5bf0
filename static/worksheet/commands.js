// What can be done to the selected cells and rows.

import { counted } from "./words.js";
import { columnMeaning, isEditable, isRearranged, setup, sheet, sourceOf, stored, textOf } from "./model.js";
import { current, here, range, select } from "./selection.js";
import * as sync from "./sync.js";

const edit = (key, column, value) => ({ failure_mode: key, column: column.key, value, was: stored(key, column) });

function type(cells, more = {}) {
  const edits = cells.filter(([key, column, value]) => isEditable(column) && value !== textOf(key, column));
  return edits.length || more.insert?.length ? sync.save({ cells: edits.map((cell) => edit(...cell)), ...more }) : null;
}

function eachSelected() {
  const { keys, columns } = range();
  return keys.flatMap((key) => columns.map((column) => [key, column]));
}

export function selectedTexts() {
  const { keys, columns } = range();
  return keys.map((key) => columns.map((column) => textOf(key, column)));
}

export const fillRange = (value) => type(eachSelected().map((cell) => [...cell, value]));

function fillDown() {
  const { top, keys, columns } = range();
  const source = keys.length > 1 ? keys[0] : sheet.shown[top - 1];
  if (source !== undefined) type(keys.flatMap((key) => columns.map((column) => [key, column, textOf(source, column)])));
}

export async function paste(lines) {
  const width = lines.reduce((most, line) => Math.max(most, line.length), 0);
  if (lines.length === 1 && width === 1 && sheet.shown.length) return fillRange(lines[0][0]);
  const { top, left } = range();
  const columns = sheet.columns.slice(left, left + width);
  if (lines.some((line) => line.slice(columns.length).some(Boolean))) {
    return sync.on.notice(`Nothing is pasted: the block has ${counted(width, "column")}, and only ${columns.length} are left from here. Add columns, or import it.`);
  }
  const keys = sheet.shown.slice(top, top + lines.length);
  const filled = (line) => columns.map((column, place) => [column, line[place] ?? ""]).filter(([column, text]) => text && isEditable(column));
  const insert = lines.slice(keys.length).map((line) => ({ cells: Object.fromEntries(filled(line).map(([column, text]) => [column.key, text])) }));
  await type(keys.flatMap((key, row) => columns.map((column, place) => [key, column, lines[row][place] ?? ""])), { insert });
  select(top, left);
  select(top + lines.length - 1, left + columns.length - 1, true, false);
}

async function insert(rows, column = here().column) {
  const reply = await sync.save({ insert: rows });
  if (reply) select(sheet.places.get(reply.inserted[0]), column);
}

// A new row starts in its neighbour's item.
function insertBeside(key, after) {
  const item = columnMeaning("item");
  const name = sheet.columns.findIndex(({ meaning }) => meaning === "failure-mode");
  return insert([{ after, cells: key === undefined ? {} : { [item.key]: textOf(key, item) } }], key === undefined ? 0 : name);
}

function move(step) {
  const { top, bottom, keys } = range();
  const passed = sheet.shown[step < 0 ? top - 1 : bottom];
  if (isRearranged()) return sync.on.notice("Rows can be moved only in the sheet's own order. Choose “Show all” first.");
  if (passed === undefined) return;
  const first = step < 0 ? (sheet.shown[top - 2] ?? "") : passed;
  return sync.save({ move: keys.map((key, place) => ({ failure_mode: key, after: keys[place - 1] ?? first })) });
}

export const settleable = () => eachSelected().filter(([key, column]) => column.meaning === "rating" && ["experts", "settled"].includes(sourceOf(key, column)));
const settle = (how) => sync.save({ cells: settleable().map(([key, column]) => ({ ...edit(key, column, ""), settle: how })) });

export const rowsWithAfter = (source) => range().keys.filter((key) => Object.values(sheet.rows.get(key).sources ?? {}).includes(source));
const confirmAfter = (source, counts) => sync.save({ confirm: Object.fromEntries(rowsWithAfter(source).map((key) => [key, counts])) });

export function changeActions(values) {
  const keys = range().keys.filter((key) => sheet.rows.get(key).actions?.length);
  if (!keys.length) return sync.on.notice("None of the selected rows has an action.");
  return type(keys.flatMap((key) => Object.entries(values).filter(([, value]) => value).map(([meaning, value]) => [key, columnMeaning(meaning), value])));
}

async function travel(direction) {
  const { change, reply } = (await direction()) ?? {};
  const key = reply?.inserted[0] ?? change?.cells?.at(-1)?.failure_mode;
  const column = sheet.columns.findIndex(({ key }) => key === change?.cells?.at(-1)?.column);
  if (sheet.places.has(key)) select(sheet.places.get(key), column >= 0 ? column : here().column);
}

const needingRows = {
  "insert-below": () => insertBeside(range().keys.at(-1), range().keys.at(-1)),
  "insert-above": () => insertBeside(range().keys[0], sheet.order[sheet.numbers.get(range().keys[0]) - 2] ?? ""),
  duplicate: () => insert(range().keys.map((key) => ({ copy_of: key, after: range().keys.at(-1) }))),
  up: () => move(-1),
  down: () => move(1),
  delete: () => sync.save({ delete: range().keys }),
  clear: () => fillRange(""),
  "fill-down": fillDown,
  median: () => settle("median"),
  highest: () => settle("highest"),
  confirm: () => confirmAfter("target", true),
  unconfirm: () => confirmAfter("rerating", false),
  actions: () => document.getElementById("bulk").showModal(),
  settings: () => location.assign(`${setup.urls.row}?${new URLSearchParams({ key: current().key })}`),
};
const always = { add: () => insertBeside(sheet.order.at(-1), null), undo: () => travel(sync.undo), redo: () => travel(sync.redo) };

export function run(name) {
  if (setup.can_edit) return (always[name] ?? (sheet.shown.length ? needingRows[name] : null))?.();
}
