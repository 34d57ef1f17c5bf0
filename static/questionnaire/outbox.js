// Keeps each answer in the browser until the server has it.
//
// An entry is one field of one answer, with the time it was given. The newer entry always wins, here and on
// the server, and each has a storage key of its own, so tabs and late requests cannot undo each other.

import { Clock } from "./clock.js";

const BATCH = 200;
const RETRY_MS = 2000;
const KEEP_SAVED_MS = 30000;

export class Outbox {
  entries = new Map();
  blocked = null; // the server's refusal of every answer, such as a closed round
  offline = false;
  durable = true;
  #sending = null;
  #retry = null;
  #lastStamp = 0;
  #given = new Map(); // for each entry of this page: the stopwatch's reading, and the time of the saved answer that it follows

  constructor({ name, period, serverTime, send, changed, goesLast }) {
    Object.assign(this, { send, changed, goesLast, serverTime, base: `fmeaweb:${name}:` });
    this.prefix = `${this.base}${period}:`;
    this.named = Boolean(name);
    this.clock = new Clock(serverTime, this.#read(`${this.base}clock`));
    this.#write(`${this.base}clock`, this.clock.known);
    addEventListener("online", () => this.flush());
    addEventListener("storage", ({ key, newValue }) => {
      if (key?.startsWith(this.prefix) && newValue && this.#adopt(JSON.parse(newValue))) this.#announce();
    });
  }

  #read(key) {
    try {
      return JSON.parse(localStorage.getItem(key));
    } catch {
      return null;
    }
  }

  #write(key, value) {
    if (!this.named) return;
    try {
      if (value === undefined) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(value));
    } catch {
      this.durable = false;
    }
  }

  #stored() {
    try {
      const keys = Object.keys(localStorage).filter((key) => this.named && key.startsWith(this.base));
      return keys.map((key) => [key, this.#read(key)]).filter(([, entry]) => entry?.id);
    } catch {
      return [];
    }
  }

  #adopt(entry) {
    const known = this.entries.get(entry.id);
    if (known && (known.at > entry.at || (known.at === entry.at && (known.saved || !entry.saved)))) return false;
    this.entries.set(entry.id, entry);
    return true;
  }

  #keep(entry) {
    const key = this.prefix + entry.id;
    if (this.#adopt(entry) && !(this.#read(key)?.at > entry.at)) this.#write(key, entry);
  }

  #announce() {
    this.changed();
    this.flush();
  }

  // Returns the entries that never reached the server and belong to another round or scale.
  load(saved) {
    for (const entry of saved) this.#adopt({ ...entry, saved: this.serverTime });
    const stranded = [];
    for (const [key, entry] of this.#stored()) {
      if (entry.saved && entry.saved < this.serverTime - KEEP_SAVED_MS) this.#write(key, undefined);
      else if (key.startsWith(this.prefix)) this.#adopt(entry);
      else if (!entry.saved) stranded.push({ ...entry, forget: () => this.#write(key, undefined) });
    }
    return stranded;
  }

  get(id) {
    const entry = this.entries.get(id);
    return entry?.refused ? undefined : entry?.value;
  }

  set(id, value) {
    const known = this.entries.get(id);
    const at = Math.max(this.clock.now(), this.#lastStamp + 1, (known?.at ?? 0) + 1);
    this.#lastStamp = at;
    this.#given.set(id, { at, reading: performance.now(), follows: known?.saved ? known.at : (this.#given.get(id)?.follows ?? 0) });
    this.#keep({ id, value, at, asked: this.serverTime });
    this.changed();
    queueMicrotask(() => this.flush());
  }

  get waiting() {
    return [...this.entries.values()].filter((entry) => !entry.saved && !entry.refused);
  }

  get refused() {
    return [...this.entries.values()].filter((entry) => entry.refused);
  }

  discard(entry) {
    this.entries.delete(entry.id);
    this.#write(this.prefix + entry.id, undefined);
  }

  flush() {
    this.#sending ??= this.#drain().finally(() => (this.#sending = null));
    return this.#sending;
  }

  async #drain() {
    clearTimeout(this.#retry);
    let size = BATCH;
    while (!this.blocked && this.waiting.length) {
      // With a doubtful clock, an empty batch first fetches the time.
      const batch = this.clock.doubtful ? [] : this.#nextBatch(size);
      const reply = await this.send(batch).catch(() => null);
      this.offline = !reply || ![200, 400, 404, 409, 413].includes(reply.status);
      if (this.offline) this.#retry = setTimeout(() => this.flush(), RETRY_MS);
      else if (reply.status === 200 && !batch.length) this.#setClock(reply.body.server_time);
      else if (reply.status === 200) this.#acknowledge(batch, reply);
      else if (reply.status === 404 || reply.status === 409) this.blocked = reply.body;
      // A request is all or nothing, so one bad answer is singled out and the rest go on.
      else if (batch.length > 1) size = Math.ceil(batch.length / 2);
      else batch[0].refused = reply.body.detail.replace(/^\S+: /, "");
      this.changed();
      if (this.offline) return;
    }
  }

  // Entries from another load of the page may mean other rows by their keys, so they travel apart.
  #nextBatch(size) {
    const waiting = this.waiting.sort((a, b) => this.goesLast(a) - this.goesLast(b) || a.at - b.at);
    const other = waiting.findIndex(({ asked }) => asked !== waiting[0].asked);
    return waiting.slice(0, other < 0 ? size : Math.min(size, other));
  }

  #setClock(serverTime) {
    const changed = this.clock.set(serverTime);
    this.#write(`${this.base}clock`, this.clock.known);
    if (!changed) return;
    this.#lastStamp = 0;
    for (const entry of this.waiting) {
      const given = this.#given.get(entry.id);
      if (given?.at !== entry.at) continue;
      entry.at = given.at = Math.max(this.clock.byTheStopwatch(given.reading), given.follows + 1);
      this.#write(this.prefix + entry.id, entry);
    }
  }

  #acknowledge(batch, { entries, body }) {
    // The server gives its own time to an answer from the future, and that one is kept.
    const retimed = (entry) => entry.at > body.server_time && this.entries.get(entry.id) === entry;
    for (const entry of batch.filter(retimed)) this.discard(entry);
    for (const entry of [...entries, ...batch.filter(({ at }) => at <= body.server_time)]) this.#keep({ ...entry, saved: body.server_time });
  }
}
