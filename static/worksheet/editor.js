// Typing into a cell. The box floats over it, so that other people's changes can be drawn meanwhile.

import { el, fill } from "../questionnaire/dom.js";
import { fillRange } from "./commands.js";
import { cellId, holds, isEditable, labelOf, refused, setup, sheet, stored, textOf } from "./model.js";
import { current, currentCell, here, select } from "./selection.js";
import { save, watched } from "./sync.js";
import { scroller } from "./table.js";

const box = el("textarea", { rows: 1, oninput: place, onkeydown: pressed, onblur: () => document.hasFocus() && finish(true, false) });
const offers = el("div", { class: "offers", onpointerdown: (event) => event.preventDefault() });
const frame = el("div", { class: "editor", hidden: true }, box, offers);
scroller.append(frame);
let edit = null;
let arrowsMoveOn = false; // as in a spreadsheet, when typing began the edit

export const isEditing = () => edit !== null;
export const steps = { tab() {} };

export function startEditing(replacing) {
  const { key, column } = current();
  if (edit || key === undefined || !isEditable(column)) return;
  watched.add((edit = { failure_mode: key, column: column.key, was: stored(key, column) }));
  arrowsMoveOn = replacing;
  edit.first = textOf(key, column);
  box.value = replacing ? "" : (refused.get(cellId(key, column.key))?.value ?? edit.first);
  box.ariaLabel = `${labelOf(column)}, row ${sheet.numbers.get(key)}`;
  box.inputMode = holds(column) === "rating" && setup.terms[column.factor][0]?.term === "1" ? "decimal" : "text";
  fill(offers, choicesFor(column).map(offer)).hidden = !offers.children.length;
  frame.hidden = false;
  place();
  box.focus({ preventScroll: true });
  box.setSelectionRange(holds(column) === "rating" ? 0 : box.value.length, box.value.length);
}

function choicesFor(column) {
  if (column.meaning === "status") return setup.statuses.map((term) => ({ term }));
  return holds(column) === "rating" ? setup.terms[column.factor] : [];
}

function offer({ term, label, guidance }) {
  const choose = () => {
    box.value = term;
    finish(true);
  };
  return el("button", { type: "button", tabindex: -1, title: guidance, onclick: choose }, el("b", {}, term), label !== term && label);
}

export function place() {
  const cell = edit && currentCell();
  if (!cell) return;
  const [own, outer] = [cell, scroller].map((node) => node.getBoundingClientRect());
  const [left, top] = [own.left - outer.left - scroller.clientLeft, own.top - outer.top - scroller.clientTop];
  Object.assign(frame.style, { left: `${left + scroller.scrollLeft}px`, top: `${top + scroller.scrollTop}px`, width: `${own.width}px` });
  box.style.height = "0";
  box.style.height = `${Math.max(own.height, box.scrollHeight + 4)}px`;
  frame.classList.toggle("upwards", top > outer.height / 2);
  frame.classList.toggle("leftwards", left > outer.width / 2);
}

export function finish(keep, refocus = true) {
  if (!edit) return;
  const { first, ...done } = edit;
  const value = box.value.trim();
  watched.delete(edit);
  edit = null;
  frame.hidden = true;
  if (keep && (value !== first || refused.has(cellId(done.failure_mode, done.column)))) save({ cells: [{ ...done, value }] });
  if (refocus) select(here().row, here().column, false, false);
}

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function pressed(event) {
  event.stopPropagation();
  if (event.isComposing) return;
  const { row, column } = here();
  const moveOn = (down, right) => {
    finish(true);
    select(row + down, column + right);
  };
  if (event.key === "Escape") finish(false);
  else if (event.key === "Enter" && (event.altKey || event.shiftKey)) {
    box.setRangeText("\n", box.selectionStart, box.selectionEnd, "end");
    place();
  } else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    finish(false, false);
    fillRange(box.value.trim());
    currentCell().focus({ preventScroll: true });
  } else if (event.key === "Enter") moveOn(1, 0);
  else if (event.key === "Tab") {
    finish(true);
    steps.tab(event.shiftKey);
  } else if (arrowsMoveOn && event.key in ARROWS && !event.shiftKey) moveOn(...ARROWS[event.key]);
  else return;
  event.preventDefault();
}
