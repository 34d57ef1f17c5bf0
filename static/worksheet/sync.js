// Talks to the server, one request at a time: saves changes, fetches other people's, and keeps what undoes each.

import { absorb, cellId, pending, refused, setup, sheet, stored } from "./model.js";

const POLL_MS = 2000;
const token = document.querySelector("[name=csrfmiddlewaretoken]").value;

export const history = { undo: [], redo: [] };
export const link = { waiting: 0, trouble: "" };
export const watched = new Set(); // edits that are not sent yet, each with what its cell `was`
export const on = { change() {}, notice() {} };
let queue = Promise.resolve();

const enqueue = (work) => (queue = queue.then(work).catch((error) => (reportError(error), null)));

async function call(query, change) {
  const sending = change && { method: "POST", headers: { "X-CSRFToken": token, "Content-Type": "application/json" }, body: JSON.stringify(change) };
  const reply = await fetch(`${setup.urls.rows}?${new URLSearchParams(query)}`.replace(/\?$/, ""), sending).catch(() => null);
  const body = reply && !reply.redirected && (await reply.json().catch(() => null));
  const shutOut = reply && (reply.redirected || [403, 404].includes(reply.status));
  link.trouble = body ? "" : shutOut ? "You are signed out, or no longer a member" : "No connection";
  return body && { ok: reply.ok, ...body };
}

export const refresh = () =>
  enqueue(async () => {
    const known = Object.entries({ since: sheet.version, analysis: sheet.analysis }).filter(([, value]) => value !== null);
    const state = await call(known);
    on.change(state?.ok ? absorb(state) : {});
  });

export async function keepFresh() {
  if (!document.hidden || sheet.version === null) await refresh();
  setTimeout(keepFresh, POLL_MS);
}

// One edit can change the cells beside it. Later edits of those must not take that for somebody else's doing.
function absorbOwn(reply, change) {
  const alone = reply.version !== sheet.version;
  const own = new Set(change.cells?.map((edit) => cellId(edit.failure_mode, edit.column)));
  reply.refused.forEach((cell) => own.delete(cellId(cell.failure_mode, cell.column)));
  const text = (edit) => stored(edit.failure_mode, { key: edit.column });
  const following = [...watched].filter((edit) => edit.was === text(edit) && (alone || own.has(cellId(edit.failure_mode, edit.column))));
  const changed = absorb(reply);
  following.forEach((edit) => (edit.was = text(edit)));
  return changed;
}

async function send(change) {
  const post = (query) => call(query, { ...change, skip_refused: true, since: sheet.version });
  let reply = await post({});
  // Typing can safely be sent twice. A new row cannot.
  while (!reply && !change.insert?.length) {
    on.change({});
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    reply = await post({});
  }
  if (reply?.code !== "needs-confirmation") return reply ?? { detail: `${link.trouble}. Check whether the new rows appear.` };
  return confirm(`${reply.detail} Go ahead?`) ? post({ confirm: 1 }) : null;
}

async function deliver(change, keepUndoIn) {
  const edits = change.cells ?? [];
  edits.forEach((edit) => watched.delete(edit));
  const reply = await send(change);
  const changed = reply?.ok ? absorbOwn(reply, change) : {};
  for (const edit of edits) {
    const id = cellId(edit.failure_mode, edit.column);
    if (pending.get(id) === edit) pending.delete(id);
    if (reply && !reply.ok && edit.value) refused.set(id, { ...edit, reason: reply.detail });
  }
  for (const cell of reply?.refused ?? []) {
    if (sheet.numbers.has(cell.failure_mode)) refused.set(cellId(cell.failure_mode, cell.column), cell);
    else on.notice(`Somebody has deleted the row in which you typed “${cell.value}”.`);
  }
  if (reply && !reply.ok) on.notice(reply.detail);
  if (reply?.ok && Object.keys(reply.undo).some((part) => part !== "skip_refused")) keepUndoIn.push(reply.undo);
  link.waiting -= 1;
  on.change({ ...changed, cells: true });
  return reply?.ok ? reply : null;
}

export function save(change) {
  for (const edit of change.cells ?? []) {
    const id = cellId(edit.failure_mode, edit.column);
    refused.delete(id);
    if (!edit.settle) pending.set(id, edit);
    watched.add(edit);
  }
  link.waiting += 1;
  on.change({ cells: true });
  return enqueue(() => {
    history.redo.length = 0;
    return deliver(change, history.undo);
  });
}

const travel = (from, to) =>
  enqueue(async () => {
    if (!from.length) return null;
    const change = from.pop();
    link.waiting += 1;
    return { change, reply: await deliver(change, to) };
  });

export const undo = () => travel(history.undo, history.redo);
export const redo = () => travel(history.redo, history.undo);

addEventListener("beforeunload", (event) => (link.waiting || refused.size || watched.size) && event.preventDefault());
