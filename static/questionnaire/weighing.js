// The cards that ask how much the factors matter: one at a time, or in pairs.

import { confidence, earlier, form, given, importanceId, inWords, outbox, pairId, singleTerm, weighed } from "./answers.js";
import { CANT_JUDGE, choiceGroup, termChoices } from "./choices.js";
import { el, fill, live, moveOn, newId } from "./dom.js";
import { confidenceGroup } from "./rating.js";
import { _ } from "./words.js";

const STRENGTHS = form.strength_terms.map(({ label }) => label);
const FIRST_STRENGTH = 3;
const EQUAL = Symbol("equal");

const nameOf = (key) => weighed.find((factor) => factor.key === key)?.name ?? key;

export function pairInWords({ more, less, strength }) {
  const words = { more: nameOf(more), less: nameOf(less), strength: STRENGTHS[Math.round(strength) - 2] };
  if (strength === null) return _("Can't judge between %(more)s and %(less)s.", words);
  if (Math.round(strength) === 1) return _("%(more)s and %(less)s matter equally.", words);
  return _("%(more)s matters %(strength)s more than %(less)s.", words);
}

const lastAnswer = (words) => el("p", { class: "note small" }, _("Your last answer:"), " ", el("strong", {}, words));

export function importanceCard(factor) {
  const id = importanceId(factor.key);
  const title = el("h2", { id: newId() }, _("Importance of %(name)s", factor));
  const group = choiceGroup({
    choices: [...termChoices(form.importance_terms), CANT_JUDGE],
    labelledBy: title.id,
    question: id,
    chosen: () => singleTerm(given(id)),
    pick(term, from) {
      outbox.set(id, term);
      moveOn(from);
    },
  });
  const last = earlier(id) !== undefined && lastAnswer(inWords(earlier(id), form.importance_terms));
  return el("section", { class: "card question" }, title, el("p", { class: "small soft" }, _("How much should “%(name)s” count when the failure modes are ranked?", factor)), last, group);
}

export function doubtAbout(mode) {
  return form.inconsistencies.find((found) => found.failure_mode === mode);
}

function secondLook(mode, id) {
  const note = el("p", { class: "note warning small", role: "status" });
  live(() => {
    const odd = doubtAbout(mode);
    note.hidden = !odd || pairId(mode, odd.more, odd.less) !== id;
    if (note.hidden) return fill(note);
    const implied = pairInWords({ ...odd, strength: odd.implied_strength });
    const text = _("You may want a second look at this one. Your other answers suggest: “%(implied)s” It is fine to keep yours.", { implied });
    if (note.textContent !== text) fill(note, text);
  });
  return note;
}

export function pairCard(mode, first, second) {
  const id = pairId(mode, first.key, second.key);
  const title = el("h2", { id: newId() }, _("Which matters more: %(first)s or %(second)s?", { first: first.name, second: second.name }));
  const byHowMuch = el("h3", { id: newId() }, _("How much more?"));

  function save(changes, from) {
    const carried = form.ask.confidence && confidence.carryOver ? confidence.last : null;
    outbox.set(id, { confidence: carried ?? null, ...given(id), ...changes });
    moveOn(from, (stop) => stop.matches(".confidence") && given(id).confidence);
  }

  function pickSide(side, from) {
    if (side === null || side === EQUAL) return save({ more: first.key, less: second.key, strength: side && 1 }, from);
    const strength = given(id)?.strength > 1 ? given(id).strength : FIRST_STRENGTH;
    save({ more: side, less: side === first.key ? second.key : first.key, strength }, from);
  }

  const sides = choiceGroup({
    choices: [
      { value: first.key, key: "1", label: _("%(name)s matters more", first) },
      { value: EQUAL, key: "2", label: _("They matter equally") },
      { value: second.key, key: "3", label: _("%(name)s matters more", second) },
      CANT_JUDGE,
    ],
    labelledBy: title.id,
    question: id,
    chosen: () => given(id) && (given(id).strength === 1 ? EQUAL : given(id).strength && given(id).more),
    pick: pickSide,
  });
  const strengths = choiceGroup({
    choices: STRENGTHS.map((label, place) => ({ value: place + 2, key: String(place + 2), label })),
    labelledBy: byHowMuch.id,
    chips: true,
    chosen: () => given(id)?.strength,
    pick: (strength, from) => save({ strength }, from),
  });
  const sure = confidenceGroup(
    () => given(id)?.confidence,
    (term, from) => save({ confidence: (confidence.last = term) }, from),
  );
  const details = el("div", {}, byHowMuch, strengths, form.ask.confidence && sure);
  const sentence = el("p", { class: "sentence" });
  live(() => {
    details.hidden = !(given(id)?.strength > 1);
    sentence.textContent = given(id) ? pairInWords(given(id)) : "";
  });
  const last = earlier(id) && lastAnswer(pairInWords(earlier(id)));
  return el("section", { class: "card question" }, title, last, sides, details, sentence, secondLook(mode, id));
}
