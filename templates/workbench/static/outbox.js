// What has been entered and is not yet stored. It outlives the page, and the server takes each receipt once.
"use strict";
// The calibration page and the weighing screen share it.
const worksheetUrl = form.dataset.url.replace(/\/weigh$/, "");
const outbox = {
  prefix: `outbox ${worksheetUrl} `,
  waiting: new Map(),
  count: 0,

  // A later edit under the same `key` takes the place of an earlier one.
  add(edit, key) {
    const receipt = `${Date.now()}-${String(this.count++).padStart(6, "0")}-${Math.random().toString(36).slice(2, 8)}`;
    const entry = { ...edit, receipt };
    this.waiting.set(key ?? receipt, entry);
    localStorage.setItem(this.prefix + (key ?? receipt), JSON.stringify(entry));
  },

  edits() {
    return [...this.waiting.values()].sort((one, other) => (one.receipt < other.receipt ? -1 : 1));
  },

  remove(edits) {
    const receipts = new Set(edits.map((edit) => edit.receipt));
    for (const [key, edit] of this.waiting) {
      if (!receipts.has(edit.receipt)) continue;
      this.waiting.delete(key);
      if (localStorage.getItem(this.prefix + key)?.includes(edit.receipt)) localStorage.removeItem(this.prefix + key);
    }
  },
};

for (const [key, stored] of Object.entries(localStorage)) {
  if (key.startsWith(outbox.prefix)) outbox.waiting.set(key.slice(outbox.prefix.length), JSON.parse(stored));
}

// The revision that this page shows.
let revision = null;
let saveTimer;

function saveAfter(milliseconds) {
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, milliseconds);
}

// A number, perhaps with a balance's letters and a unit about it.
const looksLikeReading = (text) => /^\s*([A-Z#]{1,2}[\s,]+){0,2}[-+]?\s*\d+([.,]\d+)?\s*([kmuµ]?g)?\s*[A-Z?]*\s*$/.test(text);

async function issue() {
  if (!(await save())) return;
  document.getElementById("so-far")?.setAttribute("open", "");
  const verdict = all("#verdict, #verdict + .qualifications li").map((part) => part.textContent.replace(/\s+/g, " ").trim());
  if (!confirm([...verdict, document.getElementById("issue").dataset.question].join("\n\n"))) return;
  sendFrom(document.getElementById("issue"), "POST", `${worksheetUrl}/issue?revision=${revision}`);
}

document.addEventListener("click", async (event) => {
  if (event.target.closest("#issue")) issue();
  const link = event.target.closest("[data-after-save]");
  if (!link || !outbox.waiting.size) return;
  event.preventDefault();
  if (await save()) window.open(link.href, link.target || "_self");
});
