// This expert's votes on the failure mode that is put up. Each waits until the server has taken or refused it.

export class Ballot {
  given = new Map(); // by factor, in this vote
  earlier = new Map(); // from the vote before
  refusal = "";
  offline = false;
  acknowledged = 0;
  #waiting = []; // each with the vote that it was cast in: only the server knows whether it came in time
  #room;
  #sending = null;
  #lastStamp = 0;
  #refusedAt;

  constructor({ send, now, changed, storageKey }) {
    Object.assign(this, { send, now, storageKey });
    this.changed = () => (this.#keep(), changed());
    try {
      this.#waiting = JSON.parse(sessionStorage.getItem(storageKey)) ?? [];
    } catch {
      // This browser keeps nothing.
    }
  }

  get isWaiting() {
    return this.#waiting.length > 0;
  }

  // So that a reload loses nothing.
  #keep() {
    try {
      sessionStorage.setItem(this.storageKey, JSON.stringify(this.#waiting));
    } catch {
      // The votes still wait while the page is open.
    }
  }

  follow(room) {
    // A refusal is for the screen that follows it, and goes with that.
    if (this.refusal && room.step !== (this.#refusedAt ??= room.step)) this.refusal = "";
    this.#room = room;
    const votes = Object.entries(room.votes);
    const waiting = this.#waiting.filter(({ vote }) => vote === room.vote).flatMap(({ values }) => Object.entries(values));
    this.given = new Map([...votes.filter(([factor]) => room.confirmed.includes(factor)), ...waiting]);
    this.earlier = new Map(votes.filter(([factor]) => !room.confirmed.includes(factor)));
  }

  cast(factor, value) {
    const { failure_mode: mode, scale, server_time, vote } = this.#room;
    this.refusal = "";
    this.given.set(factor, value);
    this.#lastStamp = Math.max(this.now(), this.#lastStamp + 1, vote);
    this.#waiting.push({ failure_mode: mode.key, values: { [factor]: value }, vote, scale, at: this.#lastStamp, asked_at: server_time });
    this.changed();
    this.flush();
  }

  flush() {
    this.#sending ??= this.#drain().finally(() => (this.#sending = null));
    return this.#sending;
  }

  async #drain() {
    while (this.isWaiting) {
      const [votes] = this.#waiting;
      const reply = await this.send(votes).catch(() => null);
      this.offline = !reply || reply.status >= 500 || reply.status === 429;
      if (this.offline) return this.changed();
      this.acknowledged++;
      this.#waiting.shift();
      if (reply.status !== 204) {
        [this.refusal, this.#refusedAt] = [reply.body.detail.replace(/^\S+\.\w+: /, ""), undefined];
        if (votes.vote === this.#room.vote) Object.keys(votes.values).forEach((factor) => this.given.delete(factor));
      }
      this.changed();
    }
  }
}
