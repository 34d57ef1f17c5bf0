// An answer as shares, as a term, or in words.

import { _ } from "./words.js";

export const valueOn = (scale, term) => (scale.startsWith("1-") ? Number(term) : term);

// Whole percentages by term, totalling exactly 100.
export function percentages(value) {
  if (value == null) return {};
  let shares = value;
  if (typeof value === "string") shares = { [value]: 1 };
  if (typeof value === "number") shares = { [Math.floor(value)]: 1 - (value % 1), [Math.floor(value) + 1]: value % 1 };
  const parts = Object.entries(shares).map(([term, share]) => [term, Math.round(share * 100)]).filter(([, part]) => part);
  parts.reduce((a, b) => (b[1] > a[1] ? b : a))[1] += 100 - parts.reduce((sum, [, part]) => sum + part, 0);
  return Object.fromEntries(parts);
}

export function singleTerm(value) {
  if (value == null) return value;
  const terms = Object.keys(percentages(value));
  return terms.length === 1 ? terms[0] : undefined;
}

export function inWords(value, terms) {
  if (value === null) return _("Can't judge");
  const parts = percentages(value);
  const used = terms.filter(({ term }) => parts[term]);
  const name = ({ term, label }) => (/^\d/.test(term) ? `${label} (${term})` : label);
  return used.map((term) => (used.length > 1 ? `${parts[term.term]}% ${name(term)}` : name(term))).join(", ");
}
