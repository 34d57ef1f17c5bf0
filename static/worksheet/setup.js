// Moving columns, and painting zones.

document.addEventListener("click", (event) => {
  const step = event.target.dataset?.move;
  if (!step) return;
  const line = event.target.closest("tr");
  // The neighbour moves, so that this button keeps the focus.
  const other = step === "up" ? line.previousElementSibling : line.nextElementSibling;
  if (other) line[step === "up" ? "after" : "before"](other);
});

function paint(event) {
  const cell = event.target.closest?.(".zones button");
  if (!cell || (event.type === "mouseover" && event.buttons !== 1)) return;
  const brush = document.querySelector("[name=brush]:checked");
  cell.className = cell.previousElementSibling.value = brush.value;
  cell.lastElementChild.textContent = brush.dataset.words;
}

for (const kind of ["click", "mousedown", "mouseover"]) document.addEventListener(kind, paint);
