// Builds elements. Text only ever becomes text nodes, never markup.

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

let lastId = 0;
export const newId = () => `part-${++lastId}`;

// What is on the screen repaints itself from the answers, so that another tab's changes show too.
let painters = [];

export function live(paint) {
  painters.push(paint);
  paint();
}

export const repaint = () => painters.forEach((paint) => paint());

export function forgetScreen() {
  painters = [];
}

// Every place where an answer is given is a stop. Answering moves the focus to the next.

export function focusStop(stop) {
  (stop.querySelector('[tabindex="0"], input') ?? stop).focus({ preventScroll: true });
  const card = stop.closest(".question") ?? stop;
  const box = card.getBoundingClientRect();
  const first = card.querySelector("[data-stop]:not([hidden])") === stop;
  if (first && (box.top < 0 || box.top > innerHeight / 2)) card.scrollIntoView({ block: "start" });
  else if (!first) stop.scrollIntoView({ block: "nearest" });
  document.activeElement.scrollIntoView({ block: "nearest" });
}

export function moveOn(from, skip = () => false) {
  const stops = [...document.querySelectorAll("[data-stop]")].filter((stop) => stop === from || stop.offsetParent);
  const next = stops.slice(stops.indexOf(from) + 1).find((stop) => !skip(stop));
  if (next) focusStop(next);
}
