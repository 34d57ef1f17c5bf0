// Lets an expert say which items they know, where the analyst allows it.

import { call, form, outbox, preview } from "./answers.js";
import { el } from "./dom.js";
import { _, ngettext } from "./words.js";

export const mustChoose = () => form.item_choices?.length > 0 && !form.item_choices.some(({ chosen }) => chosen) && !outbox.entries.size && !preview;

export function itemsScreen() {
  const boxes = form.item_choices.map(({ chosen }) => el("input", { type: "checkbox", checked: chosen }));
  const problem = el("p", { class: "note error", role: "alert", hidden: true });
  const fail = (reason) => Object.assign(problem, { hidden: false, textContent: reason });

  async function save(everything) {
    const items = form.item_choices.filter((_, place) => everything || boxes[place].checked).map(({ name }) => name);
    if (!items.length) return fail(_("Tick at least one."));
    await outbox.flush();
    const reply = await call("PUT", "items/", { items }).catch(() => null);
    if (reply?.status !== 200) return fail(reply?.body.detail ?? _("No connection. Please try again."));
    history.replaceState(null, "", "#start");
    location.reload();
  }

  const line = ({ name, failure_modes: count }, place) => el("p", { class: "tick" }, el("label", {}, boxes[place], name || _("Others"), " ", el("span", { class: "key" }, ngettext("%(count)s failure mode", "%(count)s failure modes", count))));
  return el(
    "section",
    { class: "card narrow" },
    el("h1", {}, _("Which of these do you know?")),
    el("p", { class: "soft" }, _("You will be asked only about those parts of “%(project)s”. You can change this later.", form)),
    form.item_choices.map(line),
    problem,
    el("div", { class: "row see-also" }, el("button", { class: "primary", onclick: () => save(false) }, _("Ask me about these")), el("button", { onclick: () => save(true) }, _("I know them all"))),
  );
}
