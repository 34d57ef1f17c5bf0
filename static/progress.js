// Shows an analysis's progress, and swaps in its results when they are there.

const BUSY_MS = 500;
const IDLE_MS = 3000;

async function refresh() {
  const reply = await fetch(location.href);
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("results");
  if (fresh) document.getElementById("results").replaceWith(fresh);
}

async function poll() {
  const results = document.getElementById("results");
  const state = await (await fetch(results.dataset.progress)).json();
  const typing = results.contains(document.activeElement) && document.activeElement.matches("input, select");
  if (state.signature !== results.dataset.signature && !typing) await refresh();
  const panel = document.getElementById("progress");
  panel.hidden = !state.pending;
  panel.querySelector("span").textContent = state.stage;
  panel.querySelector("progress").value = state.percent;
  return state.pending;
}

async function watch() {
  const busy = !document.hidden && (await poll().catch(() => false));
  setTimeout(watch, busy ? BUSY_MS : IDLE_MS);
}

setTimeout(watch, BUSY_MS);
