// The worksheet page: joins the table, the toolbar and the server.

import { counted } from "./words.js";
import { changeActions, run } from "./commands.js";
import { place } from "./editor.js";
import "./input.js";
import { arrange, isRearranged, labelOf, sheet, textOf, view } from "./model.js";
import { listChecks, listItems, showState, tellOfTheCell } from "./panels.js";
import { current, currentCell, onSelect, select } from "./selection.js";
import { keepFresh, on } from "./sync.js";
import { drawAll, paintCells, scroller } from "./table.js";

const byId = (id) => document.getElementById(id);

on.notice = (words) => {
  byId("notice").hidden = !words;
  byId("notice").firstElementChild.textContent = words;
};

on.change = ({ layout, cells }) => {
  showState();
  if (!sheet.allColumns.length || !(layout || cells)) return;
  if (layout) {
    byId("empty").hidden = sheet.order.length > 0;
    byId("count").textContent = `${sheet.shown.length < sheet.order.length ? `${sheet.shown.length.toLocaleString("en")} of ` : ""}${counted(sheet.order.length, "row")}`;
    byId("show-all").hidden = !isRearranged();
    scroller.parentElement.style.setProperty("--above", `${scroller.getBoundingClientRect().top + scrollY}px`);
    drawAll();
  } else paintCells();
  place();
  tellOfTheCell();
  // These read every row, so they wait until the cell is on the screen.
  clearTimeout(on.later);
  on.later = setTimeout(() => [listChecks, listItems].forEach((list) => list()), 150);
};
onSelect.push(tellOfTheCell);

function look(changes) {
  Object.assign(view, changes);
  arrange(true);
  scroller.scrollTop = 0;
  on.change({ layout: true });
}

function showAll() {
  byId("search").value = byId("only").value = byId("item").value = "";
  look({ words: "", item: "", only: "", value: null, sort: null });
}

// Rising, falling, and back to the sheet's own order.
const sortBy = (key) => look(view.sort !== key ? { sort: key, falling: false } : view.falling ? { sort: null } : { falling: true });

function goTo(key, columnKey) {
  if (!sheet.places.has(key)) showAll();
  const column = sheet.columns.findIndex(({ key }) => key === columnKey);
  const hidden = column < 0 && sheet.allColumns.find(({ key }) => key === columnKey);
  if (hidden) on.notice(`The column “${labelOf(hidden)}” is hidden. Show it under Columns.`);
  select(sheet.places.get(key), Math.max(0, column));
}

const VIEWS = {
  "show-all": showAll,
  sort: () => sortBy(current().column.key),
  alike: () => sheet.shown.length && look({ value: { column: current().column, text: textOf(current().key, current().column) } }),
  dismiss: () => on.notice(""),
  checks(button) {
    button.ariaExpanded = String(!byId("checks").toggleAttribute("hidden"));
    listChecks();
  },
};

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-command], [data-sort], [data-go]");
  for (const menu of document.querySelectorAll("details.menu")) menu.open &&= !button && menu.contains(event.target);
  if (!button) return;
  const { command, sort, go, column } = button.dataset;
  if (sort) return sortBy(sort);
  if (go) return goTo(go, column);
  if (command !== "checks") currentCell()?.focus({ preventScroll: true });
  if (command in VIEWS) VIEWS[command](button);
  else run(command);
});

byId("search").addEventListener("input", (event) => look({ words: event.target.value }));
for (const name of ["item", "only"]) byId(name).addEventListener("change", (event) => look({ [name]: event.target.value }));
byId("bulk")?.addEventListener("submit", (event) => {
  if (event.submitter.value === "apply") changeActions(Object.fromEntries(new FormData(event.target)));
  event.target.reset();
});

await keepFresh();
const wanted = new URLSearchParams(location.search).get("key");
if (sheet.rows.has(wanted)) goTo(wanted, sheet.columns.find(({ meaning }) => meaning === "failure-mode")?.key);
