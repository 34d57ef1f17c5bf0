// What a phone shows at each stage of the meeting.

import { CANT_JUDGE, choiceGroup, termChoices } from "./choices.js";
import { description } from "./description.js";
import { el, live, moveOn, newId } from "./dom.js";
import { inWords, singleTerm, valueOn } from "./values.js";
import { _ } from "./words.js";

const card = (title, ...children) => el("section", { class: "card" }, el("h1", {}, title), children);

function question(room, factor, ballot) {
  const title = el("h2", { id: newId() }, factor.name);
  const group = choiceGroup({
    choices: [...termChoices(factor.terms), CANT_JUDGE],
    labelledBy: title.id,
    chosen: () => singleTerm(ballot.given.get(factor.key)),
    pick(term, from) {
      ballot.cast(factor.key, term === null ? null : valueOn(room.scale, term));
      moveOn(from);
    },
  });
  const keep = el("button", { class: "slim", onclick: () => (ballot.cast(factor.key, earlier), moveOn(group)) }, _("Keep"));
  const earlier = ballot.earlier.get(factor.key);
  const last = earlier !== undefined && el("div", { class: "note small row spread" }, el("span", {}, _("Your last answer:"), " ", el("strong", {}, inWords(earlier, factor.terms))), keep);
  const asked = el("p", { class: "small" }, factor.question, " ", el("span", { class: "soft" }, factor.hint));
  return el("section", { class: "card question", "aria-labelledby": title.id }, title, asked, last, group);
}

function voting(room, ballot) {
  const mode = room.failure_mode;
  const done = el("p", { class: "note success", tabindex: 0, role: "status" }, _("You have voted. You can change it until the votes are revealed."));
  live(() => (done.hidden = ballot.given.size < room.factors.length));
  return [
    card(mode.name || mode.key, room.second_vote && el("p", { class: "note" }, _("Please vote again.")), description(mode)),
    el("p", { class: "in-view", "aria-hidden": "true" }, mode.name || mode.key),
    el("div", { class: "questions" }, room.factors.map((factor) => question(room, factor, ballot))),
    el("div", { "data-stop": true }, done),
  ];
}

function spread(room, factor, { counts, value, source, reason }) {
  const most = Math.max(1, ...Object.values(counts));
  const bar = ({ term, label }) => counts[term] && [el("span", {}, `${term} ${label}`), el("progress", { max: most, value: counts[term], "aria-hidden": "true" }), el("strong", {}, String(counts[term]))];
  const own = room.votes[factor.key];
  return el(
    "section",
    { class: "card question" },
    el("h2", {}, factor.name),
    el("div", { class: "bars" }, factor.terms.map(bar)),
    own !== undefined && el("p", { class: "small" }, _("Your answer: %(answer)s", { answer: inWords(own, factor.terms) })),
    source === "settled" && el("p", { class: "note success" }, _("Settled: %(answer)s", { answer: inWords(value, factor.terms) }), reason && el("span", { class: "lines" }, `\n${reason}`)),
  );
}

function ranking({ ranking: rows }) {
  if (!rows?.length) return el("p", { class: "soft" }, rows ? _("No failure mode has all its ratings yet.") : _("Working out the ranking…"));
  const line = ({ rank, name, item, cause }) => el("tr", {}, el("td", { class: "place" }, rank), el("th", { scope: "row", class: "name" }, name, el("small", {}, [item, cause].filter(Boolean).join(" · "))));
  return el("table", { id: "ranking" }, el("tbody", {}, rows.map(line)));
}

export function roomScreen(room, ballot, ownLink) {
  if (room.stage === "voting") return voting(room, ballot);
  if (room.stage === "finished") return card(_("What to fix first"), ranking(room));
  if (room.stage === "gathering") return card(room.project, el("p", {}, _("You are in. Keep this page open: it follows the meeting by itself.")));
  if (room.stage === "closed") return card(_("The meeting is over"), el("p", {}, _("Thank you. Your votes count.")), el("a", { class: "button", href: ownLink }, _("Your answers")));
  const { name, key } = room.failure_mode;
  return [card(name || key), el("div", { class: "questions" }, room.factors.map((factor, place) => spread(room, factor, room.spreads[place])))];
}
