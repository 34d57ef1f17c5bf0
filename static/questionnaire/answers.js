// The questionnaire, this expert's answers, and their translation to and from the API.

import { repaint } from "./dom.js";
import { Outbox } from "./outbox.js";
import { request } from "./request.js";
import { valueOn } from "./values.js";

export { inWords, percentages, singleTerm } from "./values.js";

const page = document.getElementById("questionnaire").dataset;
export const form = JSON.parse(document.getElementById("data").textContent);
export const preview = !page.api;
export const listeners = [repaint];

export const ratingId = (mode, factor, field = "value") => JSON.stringify(["ratings", mode, factor, field]);
export const importanceId = (factor) => JSON.stringify(["importance", factor]);
export const pairId = (mode, a, b) => JSON.stringify(["comparisons", mode, ...[a, b].sort()]);

function entriesOf({ ratings = [], importance = [], comparisons = [] }) {
  return [
    ...ratings.flatMap((rating) =>
      ["value", "confidence", "comment"]
        .filter((field) => field in rating)
        .map((field) => ({ id: ratingId(rating.failure_mode, rating.factor, field), value: rating[field], at: rating.at[field] })),
    ),
    ...importance.map(({ factor, value, at }) => ({ id: importanceId(factor), value, at })),
    ...comparisons.map(({ failure_mode, at, ...value }) => ({ id: pairId(failure_mode, value.more, value.less), value, at })),
  ];
}

function changesOf(entries) {
  const changes = { round: form.round, scale: form.scale, asked_at: entries[0]?.asked, ratings: [], importance: [], comparisons: [] };
  for (const { id, value, at } of entries) {
    const [kind, first, factor, field] = JSON.parse(id);
    if (kind === "ratings") changes.ratings.push({ failure_mode: first, factor, [field]: value, at });
    if (kind === "importance") changes.importance.push({ factor: first, value, at });
    if (kind === "comparisons") changes.comparisons.push({ failure_mode: first, ...value, at });
  }
  return changes;
}

export async function call(method, path, data, seconds) {
  if (preview) return { status: 200, body: { server_time: form.server_time + Math.ceil(performance.now()) } };
  return request(method, page.api + path, data, seconds);
}

async function send(entries) {
  const reply = await call("PATCH", "", changesOf(entries), 10);
  form.inconsistencies = reply.body.inconsistencies ?? form.inconsistencies;
  return { ...reply, entries: entriesOf(reply.body) };
}

export const outbox = new Outbox({
  name: page.store,
  period: `${form.round}:${form.scale}`,
  serverTime: form.server_time,
  send,
  // The server takes a confidence only once it has the rating, which may have been changed since.
  goesLast: ({ id }) => id.endsWith(',"confidence"]'),
  changed: () => listeners.forEach((listener) => listener()),
});
export const stranded = outbox.load(entriesOf(form));

const byId = (entries) => new Map(entries.map(({ id, value }) => [id, value]));
const submitted = byId(entriesOf(form.earlier));
const unsubmitted = byId(entriesOf({ ratings: form.earlier.unsubmitted }));
const superseded = new Set(form.earlier.superseded?.map(([mode, factor]) => ratingId(mode, factor)));

// `undefined` is no answer, and `null` is "can't judge".
export const given = (id) => outbox.get(id);
export const earlier = (id) => (unsubmitted.has(id) ? unsubmitted : submitted).get(id);
export const wasSubmitted = (id) => submitted.has(id) && JSON.stringify(submitted.get(id)) === JSON.stringify(earlier(id));
export const carried = (id) => (superseded.has(id) ? undefined : submitted.get(id));

export const confidence = {
  carryOver: true,
  last: form.ratings.filter((rating) => rating.confidence).sort((a, b) => a.at.confidence - b.at.confidence).at(-1)?.confidence,
  held: new Map(), // chosen before its rating
  of(mode, factor) {
    const id = ratingId(mode, factor, "confidence");
    return given(id) ?? this.held.get(id) ?? earlier(id) ?? undefined;
  },
};

// Severity is asked once for failure modes with the same effect. One that has another answer already keeps its own.
const followers = new Map();
for (const { key, severity_as: leader } of form.failure_modes) if (leader) followers.set(leader, [...(followers.get(leader) ?? []), key]);
const ownSeverity = new Set(
  form.failure_modes
    .filter(({ key, severity_as: leader, earlier_severity: earlier }) => leader && earlier === undefined && ![undefined, JSON.stringify(given(ratingId(leader, "S")))].includes(JSON.stringify(given(ratingId(key, "S")))))
    .map(({ key }) => key),
);
export const leaderOf = (mode, factor) => (factor.key === "S" && !ownSeverity.has(mode.key) ? mode.severity_as : null);
const followersOf = (mode, factor) => (factor === "S" ? (followers.get(mode) ?? []).filter((key) => !ownSeverity.has(key)) : []);

// Returns whether a confidence is still to be chosen.
export function rate(mode, factor, value) {
  followersOf(mode, factor).forEach((key) => rate(key, factor, value));
  const sureId = ratingId(mode, factor, "confidence");
  const sure = confidence.of(mode, factor) ?? (confidence.carryOver ? confidence.last : undefined);
  outbox.set(ratingId(mode, factor), value);
  if (!form.ask.confidence || value === null) return false;
  if (sure && given(sureId) !== sure) outbox.set(sureId, sure);
  return !sure;
}

export function setConfidence(mode, factor, term) {
  followersOf(mode, factor).forEach((key) => setConfidence(key, factor, term));
  const [valueId, sureId] = [ratingId(mode, factor), ratingId(mode, factor, "confidence")];
  confidence.last = term;
  if (given(valueId) === undefined && earlier(valueId) !== undefined) outbox.set(valueId, earlier(valueId));
  if (given(valueId) !== undefined) return outbox.set(sureId, term);
  confidence.held.set(sureId, term);
  repaint();
}

export const termValue = (term) => valueOn(form.scale, term);

// A round on what matters does not ask again how the expert weighs the factors.
if (form.blind && form.earlier.importance.length) form.ask.importance = false;
if (form.blind && form.earlier.comparisons.some((answer) => !answer.failure_mode)) form.ask.comparisons = false;

export const weighed = [...form.factors, ...(form.measured ?? [])];
export const pairs = weighed.flatMap((first, place) => weighed.slice(place + 1).map((second) => [first, second]));

// Every question in order, with the screen that asks it.
export const questions = [
  ...form.failure_modes.flatMap((mode, place) =>
    [
      ...form.factors.filter((factor) => !leaderOf(mode, factor)).map((factor) => ratingId(mode.key, factor.key)),
      ...(form.ask.comparisons_per_failure_mode ? pairs.map(([a, b]) => pairId(mode.key, a.key, b.key)) : []),
    ].map((id) => ({ id, screen: `rate/${place + 1}` })),
  ),
  ...(form.ask.importance ? weighed.map(({ key }) => ({ id: importanceId(key), screen: "importance" })) : []),
  ...(form.ask.comparisons ? pairs.map(([a, b]) => ({ id: pairId(null, a.key, b.key), screen: "pairs" })) : []),
];

export const gaps = () => questions.filter(({ id }) => given(id) === undefined);
