// This expert's votes on the failure mode that is put up. Each waits until the server has taken or refused it.

import { _ } from "./words.js";

export class Ballot {
  given = new Map(); // by factor, in this vote
  earlier = new Map(); // from the vote before
  waiting = new Map();
  refusal = "";
  offline = false;
  acknowledged = 0;
  #room;
  #sending = null;
  #lastStamp = 0;
  #refusalWasSeen = false;

  constructor({ send, now, changed, storageKey }) {
    Object.assign(this, { send, now, storageKey });
    this.changed = () => (this.#keep(), changed());
    try {
      const { vote, waiting } = JSON.parse(sessionStorage.getItem(storageKey));
      [this.#room, this.waiting] = [{ stage: "voting", vote }, new Map(waiting)];
    } catch {
      // Nothing was waiting, or this browser keeps nothing.
    }
  }

  // So that a reload loses nothing.
  #keep() {
    try {
      sessionStorage.setItem(this.storageKey, JSON.stringify({ vote: this.#room.vote, waiting: [...this.waiting] }));
    } catch {
      // The votes still wait while the page is open.
    }
  }

  follow(room) {
    const isSame = room.stage === "voting" && room.vote === this.#room?.vote;
    if (this.#refusalWasSeen && room.step !== this.#room?.step) this.refusal = "";
    if (!isSame && this.waiting.size) {
      this.refusal = _("This vote was closed before your answer arrived, so it does not count.");
      this.waiting.clear();
      this.offline = false;
    }
    this.#refusalWasSeen = Boolean(this.refusal);
    this.#room = room;
    this.#keep();
    const votes = Object.entries(room.votes);
    this.given = new Map([...votes.filter(([factor]) => room.confirmed.includes(factor)), ...this.waiting]);
    this.earlier = new Map(votes.filter(([factor]) => !room.confirmed.includes(factor)));
  }

  cast(factor, value) {
    this.refusal = "";
    this.given.set(factor, value);
    this.waiting.set(factor, value);
    this.changed();
    this.flush();
  }

  flush() {
    this.#sending ??= this.#drain().finally(() => (this.#sending = null));
    return this.#sending;
  }

  async #drain() {
    while (this.waiting.size) {
      const values = Object.fromEntries(this.waiting);
      const { failure_mode: mode, scale, server_time, vote } = this.#room;
      this.#lastStamp = Math.max(this.now(), this.#lastStamp + 1, vote);
      const reply = await this.send({ failure_mode: mode.key, values, vote, scale, at: this.#lastStamp, asked_at: server_time }).catch(() => null);
      this.offline = !reply || reply.status >= 500 || reply.status === 429;
      if (this.offline) return this.changed();
      this.acknowledged++;
      if (reply.status !== 204) this.refusal = reply.body.detail.replace(/^\S+\.\w+: /, "");
      for (const [factor, value] of Object.entries(values)) {
        if (this.waiting.get(factor) === value) this.waiting.delete(factor);
        if (reply.status !== 204) this.given.delete(factor);
      }
      this.changed();
    }
  }
}
