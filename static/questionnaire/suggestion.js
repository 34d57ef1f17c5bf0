// The form on which an expert suggests a failure mode. What is typed stays until the server has it.

import { el } from "./dom.js";
import { _ } from "./words.js";

export function suggestionCard(send, heading = "h2") {
  const field = (name, label, required = false) => el("div", { class: "field" }, el("label", { for: `suggested-${name}` }, label), el("input", { id: `suggested-${name}`, name, required, maxlength: 2000, autocomplete: "off" }));
  const outcome = el("p", { role: "status", hidden: true });
  const button = el("button", { class: "primary" }, _("Send the suggestion"));
  const details = [field("item", _("Where does it happen?")), field("cause", _("Why does it happen?")), field("effect", _("What does it lead to?"))];

  async function onsubmit(event) {
    event.preventDefault();
    button.disabled = true;
    const suggestion = Object.fromEntries(new FormData(form));
    const reply = await send(suggestion).catch(() => null);
    const sent = reply?.status < 300;
    const text = sent ? _("Thank you. “%(name)s” is sent. Is there another?", suggestion) : (reply?.body?.detail ?? _("No connection. Please try again."));
    Object.assign(outcome, { hidden: false, className: `note ${sent ? "success" : "error"}`, textContent: text });
    button.disabled = false;
    if (sent) form.reset();
  }

  const more = el("details", { class: "field" }, el("summary", {}, _("Say more (optional)")), details);
  const form = el("form", { class: "card narrow", onsubmit }, el(heading, {}, _("Suggest a failure mode")), outcome, field("name", _("What could go wrong?"), true), more, button);
  return form;
}
