// The bar at the top, and the alerts about answers that are not saved.

import { form, gaps, outbox, preview, questions, stranded } from "./answers.js";
import { el, fill } from "./dom.js";
import { reopenButton } from "./review.js";
import { _, ngettext } from "./words.js";

const part = (id) => document.getElementById(id);

function saveState() {
  const waiting = outbox.waiting.length;
  if (preview) return ["", ""];
  if (outbox.refused.length || (waiting && outbox.blocked)) return [_("Not saved"), "lost"];
  if (!waiting) return [outbox.entries.size ? _("Saved") : "", ""];
  return outbox.offline ? [_("Not saved yet"), "lost"] : [_("Saving…"), "waiting"];
}

function describe({ id, value }) {
  const [, ...about] = JSON.parse(id);
  const named = (key) => [...form.failure_modes, ...form.factors].find((part) => part.key === key)?.name || key;
  const words = about.filter((part) => part && part !== "value").map(named);
  return `${words.join(", ")}: ${value === null ? _("Can't judge") : JSON.stringify(value)}`;
}

function leftovers(entries, reason, discard) {
  const list = el("ul", {}, entries.slice(0, 100).map((entry) => el("li", {}, describe(entry), entry.refused && ` (${entry.refused})`)));
  return el("div", { class: "note error" }, el("p", {}, reason), list, el("button", { class: "slim", onclick: discard }, _("Dismiss")));
}

function alerts(redraw) {
  const { blocked, refused, waiting } = outbox;
  const offline = outbox.durable
    ? _("No connection. Keep going: your answers wait in this browser and are sent when it is back.")
    : _("No connection. Keep going: your answers wait on this page, so keep it open, and are sent when it is back.");
  const lost = ngettext("%(count)s change never reached the server before the round or the scale changed.", "%(count)s changes never reached the server before the round or the scale changed.", stranded.length);
  return [
    outbox.offline && waiting.length > 0 && el("p", { class: "note warning" }, offline),
    blocked && el("div", { class: "note error" }, el("p", {}, _("Your latest answers are not saved."), " ", blocked.detail), blocked.code === "submitted" ? reopenButton(redraw) : el("button", { onclick: () => location.reload() }, _("Reload"))),
    refused.length > 0 && leftovers(refused, _("The questionnaire has changed, so these could not be saved:"), () => {
      refused.forEach((entry) => outbox.discard(entry));
      location.reload();
    }),
    stranded.length > 0 && leftovers(stranded, [lost, form.open && [" ", _("Please give again what still holds:")]], () => {
      stranded.splice(0).forEach((entry) => entry.forget());
      redraw();
    }),
  ];
}

export function showStatus(redraw) {
  const done = questions.length - gaps().length;
  const [text, kind] = saveState();
  part("bar").hidden = !form.open || form.submitted || !questions.length;
  part("count").textContent = _("%(done)s of %(all)s", { done, all: questions.length });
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
