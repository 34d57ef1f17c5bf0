// What is known about a failure mode.

import { el } from "./dom.js";
import { _ } from "./words.js";

export function description(mode) {
  const facts = [
    [_("Item"), mode.item],
    ...(mode.details ?? []).map(({ label, value }) => [label, value]),
    [_("Cause"), mode.cause],
    [_("Effect"), mode.effect],
    [_("Controls"), mode.controls],
    [_("Record"), mode.record],
    [_("Actions"), mode.actions.join("\n")],
  ].filter(([, text]) => text);
  return facts.length > 0 && el("dl", { class: "facts" }, facts.map(([name, text]) => [el("dt", {}, name), el("dd", {}, text)]));
}
