// The selected range. It is kept by keys, so it stays on its cells when rows move.

import { sheet } from "./model.js";
import { cellAt, drawnLines, painter, scroller, table } from "./table.js";

let active = null; // { key, column }, where typing goes
let corner = null; // the other end of the range
let lastPlace = { row: 0, column: 0 };
export const onSelect = [];

function placeOf(end, otherwise) {
  const column = sheet.columns.findIndex(({ key }) => key === end?.column);
  return {
    row: sheet.places.get(end?.key) ?? Math.min(otherwise.row, sheet.shown.length - 1),
    column: column >= 0 ? column : Math.min(otherwise.column, sheet.columns.length - 1),
  };
}

export const here = () => placeOf(active, lastPlace);
export const farEnd = () => placeOf(corner, here());
export const current = () => ({ key: sheet.shown[here().row], column: sheet.columns[here().column] });
export const currentCell = () => cellAt(current().key, here().column, true);

export function range() {
  const [a, b] = [here(), farEnd()];
  const span = (axis) => [Math.max(0, Math.min(a[axis], b[axis])), Math.max(a[axis], b[axis]) + 1];
  const [[top, bottom], [left, right]] = [span("row"), span("column")];
  return { top, bottom, left, right, keys: sheet.shown.slice(top, bottom), columns: sheet.columns.slice(left, right) };
}

const clamp = (value, count) => Math.max(0, Math.min(value, count - 1));
const endAt = (row, column) => ({ key: sheet.shown[clamp(row, sheet.shown.length)], column: sheet.columns[clamp(column, sheet.columns.length)]?.key });

export function select(row, column, extend = false, reveal = true) {
  if (!sheet.shown.length) return;
  corner = endAt(row, column);
  if (!extend || !active) active = corner;
  lastPlace = here();
  const cell = cellAt(corner.key, farEnd().column, true);
  paint(true);
  if (reveal && cell) bringIntoView(cell);
  onSelect.forEach((listener) => listener());
}

// Not under the frozen headings or columns.
function bringIntoView(cell) {
  const frozen = [...cell.parentElement.cells].slice(0, cell.cellIndex).filter((other) => getComputedStyle(other).position === "sticky");
  scroller.style.scrollPaddingLeft = `${frozen.reduce((sum, other) => sum + other.offsetWidth, 0)}px`;
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function paint(focus) {
  const { top, bottom, left, right } = range();
  const { row, column } = here();
  const focused = focus && row >= 0 ? currentCell() : null;
  let reachable = false;
  for (const [key, line] of drawnLines()) {
    const place = sheet.places.get(key);
    [...line.cells].slice(1).forEach((cell, number) => {
      const selected = String(place >= top && place < bottom && number >= left && number < right);
      const tabIndex = place === row && number === column ? 0 : -1;
      if (cell.ariaSelected !== selected) cell.ariaSelected = selected;
      if (cell.tabIndex !== tabIndex) cell.tabIndex = tabIndex;
      reachable ||= tabIndex === 0;
    });
  }
  scroller.tabIndex = reachable ? -1 : 0;
  focused?.focus({ preventScroll: true });
}

painter.selection = paint;

export function placeOfCell(target) {
  const cell = target.closest?.("tr[data-key] > *");
  return cell && table.contains(cell) && { row: sheet.places.get(cell.parentElement.dataset.key), column: cell.cellIndex - 1 };
}
