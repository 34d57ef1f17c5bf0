// A phone in the room. It asks the server every second where the meeting stands, so after any gap it is simply there.

import { Ballot } from "./ballot.js";
import { el, fill, forgetScreen, repaint } from "./dom.js";
import { request } from "./request.js";
import { roomScreen } from "./room_screens.js";
import { suggestionCard } from "./suggestion.js";
import { _ } from "./words.js";

const EVERY_MS = 1000;
const WHOLE_EVERY_MS = 15000; // a row may be reworded with no step in the room

const page = document.getElementById("room").dataset;
const part = (id) => document.getElementById(id);
let room = JSON.parse(part("data").textContent);
let readAt = performance.now();
let seated = false;
let online = true;
let drawn;
let timer;
let busy = false;

const ballot = new Ballot({
  send: (votes) => request("POST", `${page.api}room/votes/`, votes, 5),
  now: () => Math.floor(room.server_time + performance.now() - readAt),
  changed: showState,
  storageKey: `ballot:${page.api}`,
});

function showState() {
  const waiting = ballot.isWaiting;
  const [text, kind] = !online || ballot.offline ? [_("No connection"), "lost"] : waiting ? [_("Saving…"), "waiting"] : [ballot.given.size ? _("Saved") : "", ""];
  Object.assign(part("save-state"), { textContent: text, className: `save-state ${kind}` });
  if (part("alerts").textContent !== ballot.refusal) fill(part("alerts"), ballot.refusal && el("p", { class: "note error" }, ballot.refusal));
  repaint();
}

function draw() {
  const { votes, confirmed, server_time, takes_suggestions, step, ...shown } = room;
  const isNew = drawn !== JSON.stringify(shown);
  ballot.follow(room);
  if (isNew) {
    drawn = JSON.stringify(shown);
    forgetScreen();
    fill(part("screen"), roomScreen(room, ballot, page.ownLink));
    const heading = part("screen").querySelector("h1");
    heading.tabIndex = -1;
    if (!part("suggestion").contains(document.activeElement)) {
      heading.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  }
  part("suggestion").hidden = !takes_suggestions;
  showState();
}

async function ask() {
  const isFresh = performance.now() - readAt < WHOLE_EVERY_MS && (room.stage !== "finished" || room.ranking);
  if (!seated && room.stage !== "closed") return request("POST", `${page.api}room/`, {}, 5);
  return request("GET", `${page.api}room/${isFresh ? `?seen=${room.step}` : ""}`, undefined, 5);
}

async function poll() {
  if (busy) return;
  busy = true;
  clearTimeout(timer);
  const started = performance.now();
  await ballot.flush();
  const acknowledged = ballot.acknowledged;
  const reply = await ask().catch(() => null);
  online = reply?.status < 500;
  if (reply?.status === 404) return location.reload();
  if (reply?.status === 409) seated = true;
  // A reply that was read before a vote arrived would take that vote off the screen.
  const isCurrent = reply?.status === 200 && acknowledged === ballot.acknowledged;
  if (isCurrent) {
    seated = reply.body.stage !== "closed" && room.stage !== "closed";
    [room, readAt] = [reply.body, performance.now()];
  }
  if (isCurrent) draw();
  else showState();
  busy = false;
  timer = setTimeout(poll, Math.max(100, (room.stage === "closed" ? 10 : 1) * EVERY_MS - (performance.now() - started)));
}

part("suggestion").append(suggestionCard((suggestion) => request("POST", `${page.api}suggestions/`, suggestion)));
for (const name of ["online", "visibilitychange", "pageshow"]) addEventListener(name, poll);
draw();
poll();
