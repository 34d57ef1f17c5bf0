// Text in the expert's language, from the catalogue that the page carries.

const { messages, plurals } = JSON.parse(document.getElementById("catalogue").textContent);

// With an element among the values, the result is a list of children.
function filled(text, values) {
  const parts = text.split(/%\((\w+)\)s/).map((part, place) => (place % 2 ? values[part] : part.replaceAll("%%", "%")));
  return parts.some((part) => part instanceof Node) ? parts : parts.join("");
}

export const _ = (text, values = {}) => filled(messages[text] ?? text, values);

export function ngettext(one, many, count, values = {}) {
  const form = plurals[count < plurals.length ? count : 100 + (count % 100)];
  const text = messages[one]?.[form] ?? (count === 1 ? one : many);
  return filled(text, { count: count.toLocaleString(document.documentElement.lang), ...values });
}
