// The office's forms: tables that grow, fields that go with an upload, and a count of ticks.
"use strict";

// A table always ends in an empty row. Its inputs are named table[number].key.
function growTable(input) {
  const row = input.closest("[data-grows] tbody tr");
  if (!row || row.nextElementSibling || !input.value) return;
  const next = row.cloneNode(true);
  for (const cell of next.querySelectorAll("[name]")) {
    cell.name = cell.name.replace(/\[(\d+)\]/, (_, number) => `[${Number(number) + 1}]`);
    cell.value = "";
    cell.removeAttribute("aria-invalid");
  }
  row.after(next);
}

// An upload's body is the file, so a field that goes with it travels in its address.
function addToUpload(input) {
  const upload = document.getElementById(input.dataset.queryOf);
  if (!upload) return;
  const value = input.type === "checkbox" ? input.checked : input.value;
  const query = new URLSearchParams({ [input.dataset.query]: value });
  upload.dataset.upload = `${upload.dataset.upload.split("?")[0]}?${query}&file=`;
}

function countTicks() {
  const count = document.querySelector("[data-ticked]");
  if (count) count.textContent = document.querySelectorAll(".unconfirmed-figure :checked").length;
}

document.addEventListener("input", (event) => {
  growTable(event.target);
  addToUpload(event.target);
  countTicks();
});

// A choice that acts at once names its route, which is given the chosen value.
document.addEventListener("change", async (event) => {
  const route = event.target.dataset.choose;
  if (route && event.target.value && (await save())) send("POST", `${route}?${event.target.value}`);
});

document.querySelectorAll("[data-query]").forEach(addToUpload);
