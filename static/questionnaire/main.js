// Shows the screen that the address names.

import { call, form, gaps, listeners, outbox, preview, questions } from "./answers.js";
import { el, fill, focusStop, forgetScreen } from "./dom.js";
import { showAll } from "./finder.js";
import { GRID_ROWS } from "./grid.js";
import { itemsScreen, mustChoose } from "./items.js";
import { finishedScreen, reviewScreen } from "./review.js";
import * as screens from "./screens.js";
import { showStatus } from "./status.js";
import { suggestionCard } from "./suggestion.js";
import { _ } from "./words.js";

const screen = document.getElementById("screen");
const route = () => location.hash.slice(1);

function content() {
  const [name, given] = route().split("/");
  const number = Math.max(1, parseInt(given, 10) || 1);
  const modes = form.failure_modes.length;
  if (name === "suggest" && form.takes_suggestions) return suggestScreen();
  if (!form.open || form.submitted) return finishedScreen(name === "review" ? number : 1, draw);
  if ((name === "items" && form.item_choices?.length) || (!name && mustChoose())) return itemsScreen();
  if (name === "rate" && number <= modes) return screens.ratingScreen(number);
  if (name === "grid" && (number - 1) * GRID_ROWS < modes) return screens.gridScreen(number);
  if (name === "importance" && form.ask.importance) return screens.importanceScreen();
  if (name === "pairs" && form.ask.comparisons) return screens.pairsScreen();
  if (name === "review") return reviewScreen(number, draw, goToGap);
  return screens.startScreen(goToGap);
}

function suggestScreen() {
  const card = suggestionCard((suggestion) => call("POST", "suggestions/", suggestion), "h1");
  return [card, el("p", {}, el("a", { class: "button", href: "#start" }, _("Back")))];
}

function stopOf(id) {
  return [...screen.querySelectorAll("[data-question]:not([hidden])")].find((stop) => stop.dataset.question === id);
}

function draw() {
  forgetScreen();
  if (!route().startsWith("grid")) showAll();
  fill(screen, content());
  showStatus(draw);
  const heading = screen.querySelector("h1");
  document.title = `${heading.textContent} · fmeaweb`;
  heading.tabIndex = -1;
  heading.id = "heading";
  // The first question takes the keys at once, with the heading still in view and read out.
  const first = screen.querySelector("[data-question]:not([hidden])");
  first?.setAttribute("aria-describedby", heading.id);
  (first ? (first.querySelector('[tabindex="0"], input') ?? first) : heading).focus({ preventScroll: true });
  scrollTo(0, 0);
}

function goToGap() {
  const open = gaps();
  const here = questions.findIndex((question) => question.screen === route());
  const later = new Set(questions.slice(Math.max(here, 0)));
  const gap = open.find(({ id }) => stopOf(id)) ?? open.find((question) => later.has(question)) ?? open[0];
  if (!gap || !stopOf(gap.id)) {
    showAll();
    const inGrid = route().startsWith("grid") && gap?.id.startsWith('["ratings"');
    history.pushState(null, "", `#${inGrid ? `grid/${Math.ceil(gap.screen.split("/")[1] / GRID_ROWS)}` : (gap?.screen ?? "review")}`);
    draw();
  }
  const stop = gap && stopOf(gap.id);
  if (stop && !stop.contains(document.activeElement)) focusStop(stop);
}

async function allowOfflineReload() {
  const controlled = navigator.serviceWorker.controller;
  await navigator.serviceWorker.register(document.getElementById("questionnaire").dataset.worker);
  if (controlled) return;
  const loaded = performance.getEntriesByType("resource").map(({ name }) => name);
  const cache = await caches.open("questionnaire");
  await cache.addAll([location.pathname + location.search, ...new Set(loaded.filter((name) => name.includes("/static/")))]);
}

// The name that stays in view sits below the bar, whose height follows the text.
new ResizeObserver(([{ target }]) => screen.style.setProperty("--bar", `${target.offsetHeight}px`)).observe(document.getElementById("bar"));
listeners.push(() => showStatus(draw));
addEventListener("hashchange", draw);
addEventListener("beforeunload", (event) => !outbox.durable && outbox.waiting.length && event.preventDefault());
document.getElementById("next-gap").addEventListener("click", goToGap);
draw();
outbox.flush();
// Without a service worker (plain HTTP), answers still wait in the browser; only the reload needs the network.
if (!preview && navigator.serviceWorker) allowOfflineReload().catch(() => {});
