// Keys, pointer and clipboard in the table.

import { parseCells, writeCells } from "./clipboard.js";
import { paste, run, selectedTexts } from "./commands.js";
import { finish, isEditing, startEditing, steps } from "./editor.js";
import { cellId, isEditable, refused, setup, sheet } from "./model.js";
import { current, farEnd, here, placeOfCell, select } from "./selection.js";
import { on } from "./sync.js";
import { scroller, table } from "./table.js";

const PAGE = 10;
const SHORTCUTS = {
  "Ctrl+z": "undo",
  "Ctrl+y": "redo",
  "Ctrl+Shift+z": "redo",
  "Ctrl+d": "fill-down",
  "Ctrl+i": "insert-below",
  "Ctrl+u": "duplicate",
  "Ctrl+Delete": "delete",
  "Ctrl+Backspace": "delete",
  "Alt+ArrowUp": "up",
  "Alt+ArrowDown": "down",
  Delete: "clear",
  Backspace: "clear",
};
let tabLeaves = false; // after Escape, so that the table is no trap

// To the next cell that can be typed in. False at the end of the table.
steps.tab = (backwards) => {
  const count = sheet.columns.length;
  const step = backwards ? -1 : 1;
  for (let at = here().row * count + here().column + step; at >= 0 && at < sheet.shown.length * count; at += step) {
    if (isEditable(sheet.columns[at % count])) return select(Math.floor(at / count), at % count), true;
  }
  return false;
};

function navigate(event, far) {
  const { row, column } = event.shiftKey ? farEnd() : here();
  const step = far ? Infinity : 1;
  const target = {
    ArrowUp: [row - step, column],
    ArrowDown: [row + step, column],
    ArrowLeft: [row, column - step],
    ArrowRight: [row, column + step],
    PageUp: [row - PAGE, column],
    PageDown: [row + PAGE, column],
    Home: [far ? 0 : row, 0],
    End: [far ? Infinity : row, Infinity],
  }[event.key];
  if (target) select(...target, event.shiftKey);
  return Boolean(target);
}

function selectRows(from, to) {
  select(from, 0, false, false);
  select(to, Infinity, true, false);
}

function handle(event) {
  // AltGr reports both Ctrl and Alt, and types a letter.
  const control = (event.ctrlKey && !event.altKey) || event.metaKey;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const name = [control && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift", key].filter(Boolean).join("+");
  if (name in SHORTCUTS) run(SHORTCUTS[name]);
  else if (name === "Ctrl+a") selectRows(0, Infinity);
  else if (name === "Shift+ ") selectRows(here().row, farEnd().row);
  else if (name === "Ctrl+f") document.getElementById("search").focus();
  else if (key === "Tab") return !tabLeaves && steps.tab(event.shiftKey);
  else if (key === "Enter" || key === "F2") startEditing(false);
  else if (key === "Escape") {
    refused.delete(cellId(current().key, current().column.key));
    on.change({ cells: true });
  } else if (!navigate(event, control)) {
    if (!control && ([...event.key].length === 1 || ["Dead", "Process"].includes(event.key))) startEditing(true);
    return false;
  }
  return true;
}

table.addEventListener("keydown", (event) => {
  if (!placeOfCell(event.target) || event.key === "Shift") return;
  if (handle(event)) event.preventDefault();
  tabLeaves = event.key === "Escape";
});
scroller.addEventListener("focus", () => select(here().row, here().column));

let wasSelected = false;
table.addEventListener("mousedown", (event) => {
  const place = placeOfCell(event.target);
  if (!place || event.button !== 0) return;
  event.preventDefault();
  finish(true, false);
  wasSelected = document.activeElement === event.target.closest("td");
  if (place.column < 0) selectRows(event.shiftKey ? here().row : place.row, place.row);
  else select(place.row, place.column, event.shiftKey, false);
});
table.addEventListener("mouseover", (event) => {
  const place = event.buttons === 1 && !isEditing() && placeOfCell(event.target);
  if (!place) return;
  wasSelected = false;
  select(place.row, place.column < 0 ? Infinity : place.column, true, false);
});
table.addEventListener("click", (event) => wasSelected && !event.shiftKey && placeOfCell(event.target) && startEditing(false));

const inTheTable = () => table.contains(document.activeElement);
for (const kind of ["copy", "cut"]) {
  document.addEventListener(kind, (event) => {
    if (!inTheTable()) return;
    event.preventDefault();
    event.clipboardData.setData("text/plain", writeCells(selectedTexts()));
    if (kind === "cut") run("clear");
  });
}
document.addEventListener("paste", (event) => {
  const isEmpty = !sheet.order.length && !document.activeElement.matches("input, textarea");
  const text = event.clipboardData.getData("text/plain");
  if (!setup.can_edit || !text || !(inTheTable() || isEmpty)) return;
  event.preventDefault();
  paste(parseCells(text));
});
