// The office's forms: tables that grow, fields that go with an upload, a count of ticks, and scanning.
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

// On an order's form, a customer who is known brings the address.
function recallAddress(input) {
  const address = document.querySelector('.office [name="customer.address"]');
  if (input.name !== "customer.name" || !address) return;
  const known = [...input.list.options].find((option) => option.value === input.value);
  if (address.value && address.value !== address.dataset.recalled) return;
  address.value = address.dataset.recalled = known?.dataset.address ?? "";
}

function countTicks() {
  const count = document.querySelector("[data-ticked]");
  if (count) count.textContent = document.querySelectorAll(".unconfirmed-figure :checked").length;
}

document.addEventListener("input", (event) => {
  growTable(event.target);
  addToUpload(event.target);
  recallAddress(event.target);
  countTicks();
});

document.addEventListener("click", ({ target }) => {
  const input = target.dataset.fill && named(target.dataset.fill);
  if (!input) return;
  input.value = target.value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
});

// Each suggestion of the model's box names the route that chooses it.
async function chooseModel(input) {
  const chosen = [...input.list.options].find((option) => option.value === input.value);
  if (chosen && (await save())) send("POST", chosen.dataset.route);
}

document.addEventListener("input", (event) => {
  const picked = event.inputType === undefined || event.inputType === "insertReplacementText";
  if (event.target.id === "choose-model" && picked) chooseModel(event.target);
});

// A scanner types the code, then Enter.
document.addEventListener("keydown", (event) => {
  const input = event.target;
  if (event.key !== "Enter" || event.isComposing || !input.value) return;
  if (input.id === "choose-model") chooseModel(input);
  if (!input.dataset.scan) return;
  send("POST", `${input.dataset.scan}&${new URLSearchParams({ code: input.value })}`);
  input.value = "";
});

// Where a button has the focus, a further scan must not press it for the instrument on screen.
document.addEventListener("keydown", (event) => {
  const types = event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey;
  if (types && event.target.matches("button, body")) document.querySelector('.scan [name="code"], [data-scan]')?.focus();
});

document.querySelectorAll("[data-query]").forEach(addToUpload);
