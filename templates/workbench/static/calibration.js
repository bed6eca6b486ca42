// The calibration page saves as one works. It sends only what changed, and catches up with the server after.
"use strict";
let shapes = JSON.parse(form.dataset.shapes);
let redrawing = false;
// The cells whose text is no reading, with that text.
let unreadable = {};
// Once a change needs a reason, a field too is sent when it is whole.
let needsReasons = false;

// An observation goes into the log, so it is sent once it is whole, and not key by key.
const isObservation = (input) => input.matches(".reading, .observed");
const isOwn = (input) => Boolean(input.name && input.closest("#form, #grid, #more"));
// For an observation, `defaultValue` is what this page takes the server to hold.
const isSentWhole = (input) => isObservation(input) || (needsReasons && isOwn(input) && input.matches("input"));
const isBeingTyped = (input) => isSentWhole(input) && input.value !== input.defaultValue;

function setValue(input, value) {
  if (input.matches("select")) {
    if ([...input.options].some((option) => option.value === value)) input.value = value;
    return;
  }
  const selected = input === document.activeElement && input.selectionStart === 0 && input.selectionEnd > 0;
  const same = isObservation(input) ? input.value === value : input.value.trim() === value.trim();
  input.defaultValue = value;
  if (same) return;
  input.value = value;
  if (selected) input.select();
}

function showValues(values) {
  const unsent = new Map(outbox.edits().filter((edit) => !edit.amendment || edit.amendment === "slip").map((edit) => [edit.name, edit.value]));
  for (const input of controls().filter(isOwn)) {
    const value = unsent.get(input.name) ?? (values ? (values[input.name] ?? "") : null);
    if (value !== null && !isBeingTyped(input)) setValue(input, value);
  }
}

function redraw(answer) {
  const halfTyped = controls().filter(isBeingTyped).map(({ name, value, defaultValue }) => ({ name, value, defaultValue }));
  const spare = document.getElementById("spare").value;
  // Chromium reports a change when it removes an input that is being typed in.
  redrawing = true;
  const restoreFocus = replaceParts(answer.parts);
  redrawing = false;
  for (const { name, value, defaultValue } of halfTyped) {
    const input = named(name);
    if (input && input.value !== value) Object.assign(input, { defaultValue, value });
    if (!input) outbox.add({ name, value });
  }
  document.getElementById("spare").value = spare;
  showValues(answer.values);
  restoreFocus();
}

exchange.collect = (url) => {
  // Other routes than this page's own read the form whole.
  const own = url.split("?")[0] === form.dataset.url;
  return own ? { edits: outbox.edits(), shapes } : { fields: typed() };
};

exchange.taken = (sent) => outbox.remove(sent.edits ?? []);

exchange.show = (answer, sent) => {
  if (!answer.values) return show(answer, sent.fields ?? {});
  ({ shapes, revision, unreadable } = answer);
  redraw(answer);
  for (const cell of all("[data-figure]")) cell.textContent = answer.figures[cell.dataset.figure] ?? "";
  for (const input of all(".reading")) input.classList.toggle("outlier", answer.outliers.includes(input.name));
  mark(answer.detail);
  needsReasons = answer.needs_reasons;
  const refused = explainEdits(answer, sent, save);
  if (refused.length) sayProblems(refused);
  form.dispatchEvent(new Event("shown"));
};

exchange.offline = () => {
  all("#live, #tally, [data-figure]").forEach((part) => part.replaceChildren());
  saveAfter(1000);
};

function noteField(input) {
  outbox.add({ name: input.name, value: input.value }, input.name);
  if (input.matches("input")) input.defaultValue = input.value;
}

form.addEventListener("input", ({ target }) => {
  if (!isOwn(target) || isSentWhole(target)) return;
  noteField(target);
  saveAfter(target.matches("select") ? 0 : 500);
});

form.addEventListener("focusout", ({ target }) => {
  if (!redrawing && !isObservation(target) && isBeingTyped(target)) noteField(target);
  if (outbox.waiting.size && !redrawing) saveAfter(0);
});

// The other tab may have gone on in the meantime.
window.addEventListener("focus", () => saveAfter(0));

// An earlier release kept its unsaved form whole. Of that, only what fills a gap is taken.
for (const [oldName, value] of Object.entries(JSON.parse(localStorage.getItem(unsaved) ?? "{}"))) {
  const input = named(oldName.replace(/^lane\./, "series."));
  if (input && value && !input.value) outbox.add({ name: input.name, value });
}
localStorage.removeItem(unsaved);

// What was typed before this script had loaded.
for (const input of controls().filter(isOwn)) {
  if (input.matches("input") && !isObservation(input) && input.value !== input.defaultValue) noteField(input);
}
showValues(null);
save();
