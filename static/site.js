// Small aids for the analyst's pages. Events are delegated, because results are replaced in place.

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copy], [data-print]");
  if (!button) return;
  if ("print" in button.dataset) return window.print();
  const label = (button.dataset.label ??= button.textContent);
  try {
    await navigator.clipboard.writeText(button.dataset.copy);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = label), 1500);
  } catch {
    // Browsers offer the clipboard only over HTTPS or on localhost.
    window.prompt("Copy this:", button.dataset.copy);
  }
});

document.addEventListener("change", (event) => {
  if (!event.target.matches("[data-submit]")) return;
  const { form } = event.target;
  if (form.requestSubmit) form.requestSubmit();
  else form.submit(); // Safari 15
});

function save(name, href) {
  Object.assign(document.createElement("a"), { download: name, href }).click();
}

document.addEventListener("click", async (event) => {
  const format = event.target.dataset?.download;
  if (!format) return;
  const chart = event.target.closest("figure").querySelector("svg");
  const name = `${chart.getAttribute("aria-label").replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60)}.${format}`;
  const source = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(chart))}`;
  if (format === "svg") return save(name, source);
  const image = Object.assign(new Image(), { src: source });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width * 2, height: image.height * 2 });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  save(name, canvas.toDataURL("image/png"));
});

// What-if weights and budgets: only the reply to the latest change is shown.
let reranking;

document.addEventListener("input", async (event) => {
  const form = event.target.closest("[data-what-if]");
  if (!form) return;
  const twin = [...event.target.closest(".weight").querySelectorAll("input:not([type=hidden])")].find((input) => input !== event.target);
  twin.value = event.target.value;
  reranking?.abort();
  reranking = new AbortController();
  const query = new URLSearchParams(new FormData(form));
  const table = document.getElementById("what-if");
  if (event.target.validity.badInput) return;
  try {
    const reply = await fetch(`${form.dataset.whatIf}?${query}`, { signal: reranking.signal });
    if (!reply.ok || reply.redirected) throw new Error(reply.statusText);
    table.replaceWith(new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("what-if"));
  } catch (error) {
    if (error.name !== "AbortError") table.textContent = "This could not be worked out. Reload the page.";
  }
});

// Ticks all the boxes that a button names, or clears them if all are ticked.
document.addEventListener("click", (event) => {
  const selector = event.target.dataset?.tick;
  if (!selector) return;
  const boxes = [...event.target.form.querySelectorAll(`[type=checkbox]${selector}`)];
  const tick = boxes.some((box) => !box.checked);
  boxes.forEach((box) => (box.checked = tick));
});
