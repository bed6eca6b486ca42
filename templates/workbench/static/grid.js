// The grid of readings. Whatever a person or a balance types finds an empty cell, or else the log.
"use strict";
const NO_CELL = "series..0";
const spareInput = () => document.getElementById("spare");

// Down each column, then on to the next, as a balance delivers its readings.
function cells() {
  return all("table.readings").flatMap((table) =>
    all(".reading:not([readonly]), .observed[data-due]", table).sort((a, b) => a.parentElement.cellIndex - b.parentElement.cellIndex),
  );
}

const isDue = (cell) => !cell.value && cell.hasAttribute("data-due");
const columnOf = (input) => all(".reading").filter((cell) => cell.name.split(".")[1] === input.name.split(".")[1]);
const cellsOfSetting = (input) => (input.closest(".table") ? all(".reading", input.closest(".table")) : columnOf(input));

function nextEmpty(after) {
  const inOrder = cells();
  return inOrder.slice(inOrder.indexOf(after) + 1).find(isDue) ?? inOrder.find(isDue);
}

function goToNextEmpty(after) {
  const next = nextEmpty(after);
  if (next) return reveal(next);
  document.activeElement.blur();
  say([form.dataset.full]);
}

function store(input, more = {}) {
  outbox.add({ name: input.name, value: input.value, was: input.defaultValue, source: input.dataset.source ?? "typed", ...more });
  input.defaultValue = input.value;
  delete input.dataset.source;
  save();
}

function storeStray(text) {
  const cell = nextEmpty();
  if (cell) return store(Object.assign(cell, { value: text }));
  outbox.add({ name: NO_CELL, value: text });
  save();
}

exchange.stray = storeStray;

// Until the server has looked at a cell, whatever it holds counts as a reading.
const holdsReading = (cell) => cell.defaultValue !== "" && unreadable[cell.name] !== cell.defaultValue;

// Whether the cell is settled. Over a reading it is not, until the user has said why.
function commit(input) {
  if (redrawing || !isBeingTyped(input)) return true;
  if (!input.matches(".reading") || !holdsReading(input)) {
    store(input);
    return true;
  }
  if (!amending.open) amend(input);
  return false;
}

function amend(cell) {
  const { name, value, defaultValue: was } = cell;
  const retyped = value !== was;
  let choices = cell.readOnly ? ["exclude"] : ["redo", "exclude"];
  if (retyped) choices = value.trim() ? ["redo", "slip"] : ["redo", "slip", "exclude"];
  const change = retyped ? `${was} → ${value.trim() || "–"}` : was;
  askWhy({ title: cell.ariaLabel, change, choices, stray: storeStray }, (answer) => {
    const input = named(name);
    if (input && answer?.amendment === "slip") {
      store(Object.assign(input, { value }), { was, ...answer });
    } else {
      const offered = retyped ? value : "";
      if (answer || offered.trim()) outbox.add({ name, value: offered, was, ...(answer ?? { amendment: "withdrawn" }) });
      if (input) input.value = was;
      if (input && answer) holdPlace(input, offered);
      save();
    }
    reveal(nextEmpty(input));
  });
}

// The server puts a redone delivery after the column's last; the next reading must not aim there too.
function holdPlace(input, value) {
  const column = columnOf(input);
  const free = column[column.findLastIndex((cell) => cell.value) + 1];
  if (free && named("mode").value === "net") Object.assign(free, { defaultValue: value, value });
}

function onCellKey(event) {
  const input = event.target;
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const onward = event.key === "Enter" && step > 0;
  // A balance that ends its line with CR LF presses Enter twice.
  if (onward && !input.value && !input.defaultValue) return;
  if (!commit(input)) return;
  const inOrder = cells();
  if (onward) goToNextEmpty(input);
  else if (inOrder.includes(input)) reveal(inOrder[inOrder.indexOf(input) + step]);
}

function storeSpare() {
  if (spareInput().value.trim()) storeStray(spareInput().value);
  spareInput().value = "";
}

// Whether a key is the start of a reading that would otherwise go nowhere.
function isStray(event) {
  const { target, key } = event;
  if (key.length !== 1 || event.ctrlKey || event.metaKey || event.altKey || amending.open) return false;
  if (target.matches("select")) return target.closest("#grid") ? key !== " " : /[-+\d]/.test(key);
  if (target.matches("textarea, input:not([readonly], [type=file], [type=checkbox], [type=radio])")) return false;
  return key !== " ";
}

document.addEventListener(
  "keydown",
  (event) => {
    if (event.isComposing) return;
    if (isStray(event)) reveal(nextEmpty() ?? spareInput());
    else if (isObservation(event.target)) onCellKey(event);
    else if (event.key === "Enter" && event.target === spareInput()) {
      event.preventDefault();
      storeSpare();
    } else if (event.key === "Enter" && event.target.closest("#grid .fields, .setting") && nextEmpty()) {
      event.preventDefault();
      reveal(nextEmpty());
    }
  },
  true,
);

form.addEventListener("focusout", ({ target }) => {
  if (isObservation(target)) commit(target);
  if (target === spareInput() && !redrawing) storeSpare();
});

// A line that is typed into a full cell replaces its text, and does not run on from it.
for (const type of ["focusin", "click"]) {
  form.addEventListener(type, ({ target }) => {
    if (isObservation(target) && !isBeingTyped(target)) target.select();
  });
}

form.addEventListener("dblclick", ({ target }) => {
  if (target.matches(".reading:not([data-excluded])") && target.defaultValue && !amending.open) amend(target);
});

form.addEventListener("paste", (event) => {
  if (!isObservation(event.target)) return;
  const text = event.clipboardData.getData("text");
  if (!event.target.matches(".reading") || !/[\t\n]/.test(text.trim())) {
    event.target.dataset.source = "pasted";
    return;
  }
  event.preventDefault();
  act("paste", event.target.name, text);
});

document.addEventListener("click", (event) => {
  const button = event.target.closest("button, summary, a");
  // A balance's line may start with a space and ends with Enter: neither should press the button again.
  if (button && event.detail && !amending.contains(button)) button.blur();
  const { remove, target, question } = button?.dataset ?? {};
  if (!remove) return;
  const input = named(target);
  if (input && !cellsOfSetting(input).some((cell) => cell.value)) return act(remove, target);
  askWhy({ title: question, stray: storeStray }, (answer) => answer && act(remove, target, answer.reason));
});

// With many channels, one setting's table is open at a time.
form.addEventListener(
  "toggle",
  ({ target }) => {
    if (!target.matches(".table[open]")) return;
    for (const other of all(".table[open]")) other.open = other === target || other.contains(document.activeElement) || Boolean(other.querySelector("[aria-invalid]"));
  },
  true,
);

function openATable() {
  if (document.querySelector(".table[open]")) return;
  (nextEmpty()?.closest(".table") ?? document.querySelector(".table"))?.setAttribute("open", "");
}

// Leaving the page ends a reading that had no Enter. One typed over another needs a reason, so it goes to the log.
window.addEventListener("pagehide", () => {
  for (const input of controls().filter(isBeingTyped)) {
    outbox.add({ name: input.name, value: input.value, was: input.defaultValue });
  }
  if (spareInput().value.trim()) outbox.add({ name: NO_CELL, value: spareInput().value });
});

form.addEventListener("shown", openATable);
openATable();
