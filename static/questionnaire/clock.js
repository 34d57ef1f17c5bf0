// The server's time, as well as this device can tell it.
//
// The device's clock can be set at any moment, and the page's stopwatch can stop while the device sleeps. Where the
// two part, only the server can say which happened.

const TOLERANCE_MS = 2000;

export class Clock {
  #started; // the server's time when the stopwatch stood at 0

  // A page from the offline cache has an old server time, so the `remembered` offset of a fresher one is kept.
  constructor(serverTime, remembered) {
    // The server read its clock at some moment while the page loaded. A clock that fits that span is left alone.
    const least = serverTime - Date.now();
    const offset = Math.min(Math.max(0, least), least + Math.ceil(performance.now()));
    this.known = remembered && remembered.seen >= serverTime ? remembered : { seen: serverTime, offset };
    this.#started = Math.max(this.known.seen, this.#byTheDevice()) - performance.now();
  }

  #byTheDevice() {
    return Date.now() + this.known.offset;
  }

  byTheStopwatch(reading = performance.now()) {
    return Math.floor(this.#started + reading);
  }

  now() {
    return Math.max(this.#byTheDevice(), this.byTheStopwatch());
  }

  get doubtful() {
    return Math.abs(this.#byTheDevice() - this.byTheStopwatch()) > TOLERANCE_MS;
  }

  // Returns whether the device's clock had been changed.
  set(serverTime) {
    const changed = Math.abs(this.#byTheDevice() - serverTime) > TOLERANCE_MS;
    this.known = { seen: serverTime, offset: serverTime - Date.now() };
    this.#started = serverTime - performance.now();
    return changed;
  }
}
