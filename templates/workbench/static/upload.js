// The grid of an uploaded file: each choice is sent at once, and the file is read again.
"use strict";
const showQuestion = () => document.querySelector(".sheet .asked")?.scrollIntoView({ block: "nearest", inline: "nearest" });

async function readAgain() {
  const { scrollTop, scrollLeft } = document.querySelector(".sheet") ?? {};
  await save();
  document.querySelector(".sheet")?.scrollTo(scrollLeft, scrollTop);
}

form.addEventListener("change", async (event) => {
  const { name } = event.target;
  if (name === "profile_name") return;
  await readAgain();
  const words = name.includes(".") && named(name.replace(".", "_words."));
  if (words && !words.value) words.focus();
  else showQuestion();
});
showQuestion();

// Dragging over cells names them as the readings of one series.
let dragged = null;
const cellAt = (event) => event.target.closest?.("[data-sheet] [data-row]");
const cellName = (cell) => cell.dataset.column + cell.dataset.row;
const isBetween = (value, one, other) => Math.min(one, other) <= value && value <= Math.max(one, other);

function showDragged() {
  const { first, last } = dragged;
  for (const cell of all("[data-sheet] [data-row]")) {
    const inRows = isBetween(cell.dataset.row, first.dataset.row, last.dataset.row);
    cell.classList.toggle("dragged", inRows && isBetween(cell.cellIndex, first.cellIndex, last.cellIndex));
  }
}

form.addEventListener("mousedown", (event) => {
  const cell = cellAt(event);
  dragged = cell && event.button === 0 ? { first: cell, last: cell } : null;
});
form.addEventListener("mouseover", (event) => {
  if (!dragged || !cellAt(event)) return;
  dragged.last = cellAt(event);
  showDragged();
});
document.addEventListener("mouseup", () => {
  const ended = dragged;
  dragged = null;
  const marked = all(".dragged");
  if (!ended || marked.length < 2) return marked.forEach((cell) => cell.classList.remove("dragged"));
  const input = all("#ranges input").at(-1);
  const { sheet } = ended.first.closest("[data-sheet]").dataset;
  input.value = `${sheet}${cellName(marked[0])}:${cellName(marked.at(-1))}=`;
  readAgain().then(() => {
    const kept = named(input.name);
    kept?.focus();
    kept?.setSelectionRange(kept.value.length, kept.value.length);
  });
});
