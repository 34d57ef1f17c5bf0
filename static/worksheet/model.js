// The worksheet as this page knows it, and which of its rows are shown in which order.

export const setup = JSON.parse(document.getElementById("setup").textContent);

export const sheet = {
  version: null,
  analysis: null,
  ranks: {},
  ranksOutdated: false,
  limit: null,
  allColumns: [],
  columns: [], // those that are not hidden
  order: [],
  rows: new Map(),
  shown: [], // keys, after the filter and the sorting
  places: new Map(), // of each key in `shown`
  numbers: new Map(), // of each key in `order`, from 1
};

// By cell: what is typed and on its way, and what the server has refused.
export const pending = new Map();
export const refused = new Map();
export const cellId = (key, column) => `${key}\n${column}`;

export const view = { words: "", item: "", only: "", value: null, sort: null, falling: false };
const addedHere = new Set(); // these stay in sight, whatever the filter

export const holds = (column) => setup.holds[column.meaning];
export const columnMeaning = (meaning) => sheet.allColumns.find((column) => column.meaning === meaning);
export const labelOf = (column) => (column.heading || "No heading") + (column.meaning.startsWith("after") ? " after actions" : "");
export const isEditable = (column) => setup.can_edit && holds(column) !== "computed";
export const isRearranged = () => Boolean(view.sort || view.words || view.item || view.only || view.value);

export function stored(key, column) {
  if (column.meaning === "rank") return String((Object.hasOwn(sheet.ranks, key) && sheet.ranks[key]) || "");
  const cells = sheet.rows.get(key)?.cells ?? {};
  return Object.hasOwn(cells, column.key) ? cells[column.key] : "";
}

export const textOf = (key, column) => pending.get(cellId(key, column.key))?.value ?? stored(key, column);
export const sourceOf = (key, column) => (holds(column) === "rating" ? sheet.rows.get(key)?.sources?.[column.key] : undefined);
export const checksOf = (key, column) => (sheet.rows.get(key)?.checks ?? []).filter((check) => !column || check.column === column.key);

const LETTERS = { ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i", æ: "ae", œ: "oe", ς: "σ" };
export const plain = (text) =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[ßøłđıæœς]/g, (letter) => LETTERS[letter]).trim().replace(/\s+/g, " ");

const searched = new WeakMap();
function searchText(row) {
  if (!searched.has(row)) searched.set(row, plain([row.key, ...Object.values(row.cells)].join(" ")));
  return searched.get(row);
}

const ONLY = {
  checks: (row) => row.checks?.length,
  unrated: (row) => sheet.allColumns.some((column) => column.meaning === "rating" && !row.sources?.[column.key]),
  pooled: (row) => Object.values(row.sources ?? {}).includes("experts"),
  actions: (row) => row.actions?.length,
};
const ORDINALS = { L: 1, M: 2, H: 3, Acceptable: 1, Reduce: 2, Unacceptable: 3 };
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

function sortValue(key, column) {
  const text = stored(key, column);
  const isAmount = column.meaning === "cost" || (holds(column) === "rating" && !setup.terms[column.factor].length);
  if (isAmount && /^-?\d/.test(text)) return parseFloat(text.replaceAll(",", ""));
  if (holds(column) === "rating") return Number(text) || setup.terms[column.factor].findIndex(({ term }) => term === text) + 1 || text;
  return holds(column) === "computed" ? Number(text) || ORDINALS[text] || text : text;
}

function sorted(keys, column) {
  const values = new Map(keys.map((key) => [key, sortValue(key, column)]));
  const compare = (a, b) => (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b));
  const filled = keys.filter((key) => values.get(key) !== "");
  filled.sort((a, b) => compare(values.get(a), values.get(b)) * (view.falling ? -1 : 1));
  return [...filled, ...keys.filter((key) => values.get(key) === "")];
}

// Not after every edit, or a row would jump away from under the hand that changes it.
export function arrange(afresh = false) {
  if (afresh) addedHere.clear();
  const words = plain(view.words).split(" ").filter(Boolean);
  const item = columnMeaning("item");
  const fits = (row) =>
    words.every((word) => searchText(row).includes(word)) &&
    (!view.item || plain(stored(row.key, item)) === view.item) &&
    (!view.only || ONLY[view.only](row)) &&
    (!view.value || plain(stored(row.key, view.value.column)) === plain(view.value.text));
  const keys = sheet.order.filter((key) => addedHere.has(key) || fits(sheet.rows.get(key)));
  const column = sheet.columns.find(({ key }) => key === view.sort);
  sheet.shown = column ? sorted(keys, column) : keys;
  sheet.places = new Map(sheet.shown.map((key, place) => [key, place]));
  sheet.numbers = new Map(sheet.order.map((key, place) => [key, place + 1]));
}

// Takes in what the server has sent, and says how much has to be drawn again.
export function absorb(state) {
  sheet.version = state.version;
  state.inserted?.forEach((key) => addedHere.add(key));
  const columns = state.worksheet?.columns.map((column) => ({ heading: "", meaning: "own", band: "", ...column }));
  const newColumns = Boolean(columns) && JSON.stringify(columns) !== JSON.stringify(sheet.allColumns);
  if (newColumns) Object.assign(sheet, { allColumns: columns, columns: columns.filter((column) => !column.hidden) });
  if (state.worksheet) sheet.limit = state.worksheet.rpn_limit ?? null;
  state.rows.forEach((row) => sheet.rows.set(row.key, row));
  const order = (state.worksheet ? state.rows.map((row) => row.key) : state.order)?.filter((key) => sheet.rows.has(key));
  const newOrder = Boolean(order) && order.join("\n") !== sheet.order.join("\n");
  if (newOrder) sheet.order = order;
  if (newOrder || newColumns) arrange();
  let newRanks = false;
  if (!state.undo) {
    newRanks = Boolean(state.ranks) || sheet.ranksOutdated !== Boolean(state.ranks_outdated);
    Object.assign(sheet, { analysis: state.analysis ?? null, ranks: state.ranks ?? sheet.ranks, ranksOutdated: Boolean(state.ranks_outdated) });
  }
  return { layout: newOrder || newColumns, cells: newRanks || state.rows.length > 0 };
}
