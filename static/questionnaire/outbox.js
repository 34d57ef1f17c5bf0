// Keeps each answer in the browser until the server has it.
//
// An entry is one field of one answer, with the time it was given. The newer entry always wins, here and on
// the server, and each has a storage key of its own, so tabs and late requests cannot undo each other.

const BATCH = 200;
const TIMEOUT_MS = 10000;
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

  constructor({ name, period, serverTime, send, changed, goesLast }) {
    Object.assign(this, { send, changed, goesLast, serverTime, base: `fmeaweb:${name}:` });
    this.prefix = `${this.base}${period}:`;
    this.named = Boolean(name);
    this.#setClock();
    addEventListener("online", () => this.flush());
    addEventListener("storage", ({ key, newValue }) => {
      if (key?.startsWith(this.prefix) && newValue && this.#adopt(JSON.parse(newValue))) this.#announce();
    });
  }

  // A page from the offline cache has an old server time, so the offset of a fresh one is kept.
  #setClock() {
    let clock = this.#read(`${this.base}clock`);
    // The server read its clock at some moment while the page loaded. A clock that fits that span is left alone.
    const least = this.serverTime - Date.now();
    const offset = Math.min(Math.max(0, least), least + Math.ceil(performance.now()));
    if (!clock || this.serverTime > clock.seen) clock = { seen: this.serverTime, offset };
    this.#write(`${this.base}clock`, clock);
    this.offset = clock.offset;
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
    return this.entries.get(id)?.value;
  }

  set(id, value) {
    const at = Math.max(Date.now() + this.offset, this.#lastStamp + 1, (this.entries.get(id)?.at ?? 0) + 1);
    this.#lastStamp = at;
    this.#keep({ id, value, at });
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
      const batch = this.waiting.sort((a, b) => this.goesLast(a) - this.goesLast(b) || a.at - b.at).slice(0, size);
      const reply = await this.send(batch, AbortSignal.timeout(TIMEOUT_MS)).catch(() => null);
      this.offline = !reply || ![200, 400, 404, 409, 413].includes(reply.status);
      if (this.offline) this.#retry = setTimeout(() => this.flush(), RETRY_MS);
      else if (reply.status === 200) this.#acknowledge(batch, reply);
      else if (reply.status === 404 || reply.status === 409) this.blocked = reply.body;
      // A request is all or nothing, so one bad answer is singled out and the rest go on.
      else if (batch.length > 1) size = Math.ceil(batch.length / 2);
      else batch[0].refused = reply.body.detail.replace(/^\S+: /, "");
      this.changed();
      if (this.offline) return;
    }
  }

  #acknowledge(batch, { entries, body }) {
    for (const entry of [...entries, ...batch]) this.#keep({ ...entry, saved: body.server_time });
  }
}
