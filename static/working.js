// Shows how far an import or an export is, while the browser waits for its reply.

const EVERY_MS = 400;
const panel = document.getElementById("working");
let watching;

async function watch(patienceMs) {
  const mine = (watching = Symbol());
  let giveUpAt = performance.now() + patienceMs;
  while (watching === mine && performance.now() < giveUpAt) {
    await new Promise((resume) => setTimeout(resume, EVERY_MS));
    const state = await fetch(panel.dataset.url).then((reply) => reply.json()).catch(() => null);
    panel.hidden = !state;
    if (state) giveUpAt = performance.now() + 3 * EVERY_MS;
    if (!state?.stage) continue;
    panel.querySelector("span").textContent = `${state.stage}…`;
    if (state.share === null) panel.querySelector("progress").removeAttribute("value");
    else panel.querySelector("progress").value = state.share;
  }
  if (watching === mine) panel.hidden = true;
}

// A file may take long to upload, before any work on it starts.
addEventListener("submit", (event) => event.defaultPrevented || watch(event.target.enctype === "multipart/form-data" ? 60_000 : 2000));
addEventListener("click", (event) => event.target.closest?.("a[href^='/']") && watch(1000));
addEventListener("pageshow", () => ((watching = null), (panel.hidden = true)));
