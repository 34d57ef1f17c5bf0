// The bar at the top, and the alerts about answers that are not saved.

import { form, gaps, outbox, preview, questions, stranded } from "./answers.js";
import { counted, el, fill } from "./dom.js";
import { reopenButton } from "./review.js";

const part = (id) => document.getElementById(id);

function saveState() {
  const waiting = outbox.waiting.length;
  if (preview) return ["", ""];
  if (outbox.refused.length || (waiting && outbox.blocked)) return ["Not saved", "lost"];
  if (!waiting) return [outbox.entries.size ? "Saved" : "", ""];
  return outbox.offline ? ["Not saved yet", "lost"] : ["Saving…", "waiting"];
}

function describe({ id, value }) {
  const [, ...about] = JSON.parse(id);
  const named = (key) => [...form.failure_modes, ...form.factors].find((part) => part.key === key)?.name || key;
  const words = about.filter((part) => part && part !== "value").map(named);
  return `${words.join(", ")}: ${value === null ? "can't judge" : JSON.stringify(value)}`;
}

function leftovers(entries, reason, discard) {
  const list = el("ul", {}, entries.slice(0, 100).map((entry) => el("li", {}, describe(entry), entry.refused && ` (${entry.refused})`)));
  return el("div", { class: "note error" }, el("p", {}, reason), list, el("button", { class: "slim", onclick: discard }, "Dismiss"));
}

function alerts(redraw) {
  const { blocked, refused, waiting } = outbox;
  const where = outbox.durable ? "wait in this browser" : "wait on this page, so keep it open,";
  return [
    outbox.offline && waiting.length > 0 && el("p", { class: "note warning" }, `No connection. Keep going: your answers ${where} and are sent when it is back.`),
    blocked && el("div", { class: "note error" }, el("p", {}, `Your latest answers are not saved. ${blocked.detail}`), blocked.code === "submitted" ? reopenButton(redraw) : el("button", { onclick: () => location.reload() }, "Reload")),
    refused.length > 0 && leftovers(refused, "The questionnaire has changed, so these could not be saved:", () => {
      refused.forEach((entry) => outbox.discard(entry));
      location.reload();
    }),
    stranded.length > 0 && leftovers(stranded, `${counted(stranded.length, "change")} never reached the server before the round or the scale changed.${form.open ? " Please give again what still holds:" : ""}`, () => {
      stranded.splice(0).forEach((entry) => entry.forget());
      redraw();
    }),
  ];
}

export function showStatus(redraw) {
  const done = questions.length - gaps().length;
  const [text, kind] = saveState();
  part("bar").hidden = !form.open || form.submitted || !questions.length;
  part("count").textContent = `${done} of ${questions.length}`;
  Object.assign(part("progress"), { max: questions.length || 1, value: done });
  Object.assign(part("save-state"), { textContent: text, className: `save-state ${kind}` });
  part("next-gap").disabled = done === questions.length;
  // Replaced only when they change, or a screen reader would repeat them with every answer.
  const fresh = el("div", {}, alerts(redraw));
  if (fresh.textContent !== part("alerts").dataset.said) {
    part("alerts").dataset.said = fresh.textContent;
    fill(part("alerts"), [...fresh.childNodes]);
  }
}
