// Keeps the parts of a page that are marked `data-live` up to date, and loads it anew once its `data-step` is another.

const EVERY_MS = 1000;
const stepOf = (page) => page.querySelector("[data-step]")?.dataset.step;
let leaving = false;

async function refresh() {
  const deadline = new AbortController();
  setTimeout(() => deadline.abort(), 10 * EVERY_MS);
  const reply = await fetch(`${location.pathname}?live=1`, { signal: deadline.signal });
  if (reply.status >= 500) throw new Error(reply.statusText);
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (leaving) return;
  if (stepOf(fresh) !== stepOf(document)) return location.replace(location.pathname);
  for (const part of document.querySelectorAll("[data-live]")) {
    const twin = fresh.getElementById(part.id);
    if (twin && twin.innerHTML !== part.innerHTML) part.replaceChildren(...twin.childNodes);
  }
}

async function follow() {
  const reached = await refresh().then(() => true, () => false);
  document.getElementById("offline")?.toggleAttribute("hidden", reached);
  setTimeout(follow, EVERY_MS);
}

addEventListener("submit", () => (leaving = true));
addEventListener("pageshow", () => (leaving = false));
setTimeout(follow, EVERY_MS);
