// A calendar beside each date. The date stays a text, so it can be typed in any form that a record takes.
"use strict";

function addPickers() {
  const { dateHint, chooseDate } = document.body.dataset;
  for (const input of document.querySelectorAll(`input[placeholder="${CSS.escape(dateHint)}"]`)) {
    if (input.nextElementSibling?.matches(".picker")) continue;
    input.after(Object.assign(document.createElement("input"), { type: "date", className: "picker", tabIndex: -1, title: chooseDate }));
  }
}

document.addEventListener("pointerdown", ({ target }) => {
  if (target.matches(".picker")) target.value = /^\d{4}-\d\d-\d\d$/.exec(target.previousElementSibling.value)?.[0] ?? "";
});

// As if it had been typed.
document.addEventListener("change", ({ target }) => {
  if (!target.matches(".picker")) return;
  const input = target.previousElementSibling;
  input.value = target.value;
  for (const name of ["input", "focusout"]) input.dispatchEvent(new Event(name, { bubbles: true }));
});

addPickers();
