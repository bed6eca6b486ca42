// The server holds the state and renders every part; this script sends what was entered and shows the answer.
"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const form = document.querySelector("form[data-url]");
const controls = () => (form ? all("input[name], select[name], textarea[name]", form) : []);
const unsaved = `unsaved ${location.pathname}`;
const draftKey = `edits ${location.pathname}${location.search.replace(/[?&]ui=[^&]*/, "")}`;
let queue = Promise.resolve();
let isLeaving = false;

// A plain form goes whole, when asked. A page that saves as one works puts its own ways here.
const exchange = {
  collect: () => ({ fields: typed() }),
  taken(sent) {
    if (JSON.stringify(sent.fields) === JSON.stringify(typed())) localStorage.removeItem(draftKey);
  },
  show: (answer, sent) => show(answer, sent.fields),
  offline() {},
};

function typed() {
  const fields = {};
  for (const input of controls()) {
    if (input.type === "checkbox") fields[input.name] = input.checked ? "on" : "";
    else if (input.type !== "radio" || input.checked) fields[input.name] = input.value;
  }
  return fields;
}

const named = (name) => form?.querySelector(`[name="${CSS.escape(name)}"]`);

function inputFor(field) {
  // A fault inside a value, such as accuracy.expanded, belongs to the nearest field.
  for (let name = field; name; name = name.replace(/[.[]?[^.[]*$/, "")) {
    if (named(name)) return named(name);
  }
  return null;
}

function reveal(input) {
  input?.closest("details")?.setAttribute("open", "");
  input?.focus();
}

function say(lines, kind = "") {
  const box = document.getElementById("said");
  box.hidden = !lines.length;
  box.className = kind;
  box.firstChild.replaceChildren(...lines.map((text) => Object.assign(document.createElement("p"), { textContent: text })));
}

function sayProblems(problems) {
  const place = ({ field, label }) => {
    const input = inputFor(field);
    return label ?? input?.closest(".field")?.firstElementChild.textContent ?? input?.ariaLabel ?? field.replace(/^series\..*/, "");
  };
  say(problems.map((one) => [one.file, place(one), one.message].filter(Boolean).join(": ")), "bad");
}

function mark(problems) {
  all(".fault").forEach((note) => note.remove());
  for (const input of all("[aria-invalid]")) ["aria-invalid", "title"].forEach((name) => input.removeAttribute(name));
  for (const { field, message } of problems) {
    const input = inputFor(field);
    if (!input) continue;
    input.setAttribute("aria-invalid", "true");
    input.title = message;
    input.closest("details")?.setAttribute("open", "");
    input.closest(".field")?.append(Object.assign(document.createElement("small"), { className: "fault", textContent: message }));
  }
}

const drawn = new Map();

// Keeps what was open, and where the cursor was.
function replaceParts(parts) {
  const focused = document.activeElement;
  const selection = [focused.selectionStart, focused.selectionEnd];
  const open = all("details[id][open]").map((details) => details.id);
  for (const [id, html] of Object.entries(parts ?? {})) {
    const part = document.getElementById(id);
    // A button that is drawn again under the mouse loses its click.
    if (drawn.get(id) === html && part.hasChildNodes() && !part.querySelector("input, select")) continue;
    part.innerHTML = html;
    drawn.set(id, html);
  }
  addPickers();
  open.forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
  return function restoreFocus() {
    const again = !focused.isConnected && ((focused.name && named(focused.name)) || document.getElementById(focused.id));
    if (!again) return;
    again.focus();
    if (selection[0] != null) again.setSelectionRange(...selection);
  };
}

function show(answer, sent) {
  const now = typed();
  const restoreFocus = replaceParts(answer.parts);
  // What was typed while the answer was on its way stays.
  for (const input of controls()) {
    if (input.name in now && now[input.name] !== sent[input.name]) input.value = now[input.name];
  }
  restoreFocus();
  mark(answer.detail ?? []);
}

// One request at a time, in order. Resolves to whether it succeeded.
function send(method, url, { file, text, stay, starting } = {}) {
  return (queue = queue.then(async () => {
    starting?.();
    const sent = exchange.collect(url);
    let ok, answer;
    try {
      ({ ok, answer } = await request(method, url, file ?? JSON.stringify({ ...sent, text })));
    } catch {
      say([document.body.dataset.offline], "bad");
      exchange.offline();
      return false;
    }
    if (document.getElementById("said").textContent.includes(document.body.dataset.offline)) say([]);
    if (!ok) {
      mark(answer.detail);
      sayProblems(answer.detail);
      inputFor(answer.detail[0]?.field)?.focus();
      return false;
    }
    if (!file) exchange.taken(sent);
    if (answer.seen) named("seen").value = answer.seen;
    if (!answer.go) {
      exchange.show(answer, sent);
      if (answer.said) say(answer.said);
    } else if (!stay) {
      isLeaving = true;
      sessionStorage.setItem("said", JSON.stringify(answer.said ?? []));
      if (answer.go === location.pathname) location.reload();
      else location.assign(answer.go);
    }
    return true;
  }));
}

// However fast the input comes, at most one save waits: it takes along all that has been entered by its turn.
let waitingSave = null;
function save() {
  return (waitingSave ??= send("POST", form.dataset.url, { stay: true, starting: () => (waitingSave = null) }));
}

const act = (action, target = "", text) => send("POST", `${form.dataset.url}?${new URLSearchParams({ action, target })}`, { text });

async function upload(input, file) {
  if (!file || (form && !(await save()))) return;
  await send("PUT", input.dataset.upload + encodeURIComponent(file.name), { file });
  input.value = "";
}

// Enter moves on to the next field, and submits nothing.
document.addEventListener("keydown", (event) => {
  const input = event.target;
  if (event.key !== "Enter" || event.isComposing || event.defaultPrevented) return;
  if (!form?.contains(input) || !input.matches("input:not([type=file]), select")) return;
  event.preventDefault();
  const fields = all("input:not([type=file], .picker), select", form).filter((one) => one.checkVisibility() && (one === input || !one.closest(".readings, .spare")));
  const next = fields[fields.indexOf(input) + (event.shiftKey ? -1 : 1)];
  next?.focus();
  next?.select?.();
});

document.addEventListener("change", (event) => {
  if (event.target.dataset.upload) upload(event.target, event.target.files[0]);
});

// A file that was chosen before this script ran has had its change event already.
for (const input of all("[data-upload]").filter((one) => one.files.length)) {
  document.addEventListener("DOMContentLoaded", () => upload(input, input.files[0]));
}

document.addEventListener("click", async (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  const { action, target, confirm: question, send: route, focus, why } = button.dataset;
  if (button.closest("#said")) say([]);
  if (focus) reveal(inputFor(focus));
  if (question && !confirm(question)) return;
  const text = button.dataset.prompt && prompt(button.dataset.prompt);
  if (text === null) return;
  if (action || route) say([]);
  if (why) askWhy({ title: why, stray: exchange.stray }, (answer) => answer && act(action, target, answer.reason));
  else if (action) act(action, target);
  if (!route) return;
  if (form?.hasAttribute("data-live") && !(await save()) && button.id !== "log-out") return;
  sendFrom(button, ...route.split(" "), { text });
});

// The button shows that it is busy, and takes no second click meanwhile.
async function sendFrom(button, method, url, options) {
  if (button.ariaBusy === "true") return;
  button.ariaBusy = "true";
  await send(method, url, options);
  if (!isLeaving) button.ariaBusy = "false";
}

// Back must not find a button that is still busy.
window.addEventListener("pageshow", () => {
  isLeaving = false;
  all("button[aria-busy]").forEach((button) => (button.ariaBusy = "false"));
});

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  const inputs = all("[data-upload]");
  const input = event.target.closest(".drop")?.querySelector("input") ?? (inputs.length === 1 && inputs[0]);
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (input?.dataset?.upload) upload(input, event.dataTransfer.files[0]);
});

document.addEventListener("logged-in", () => form?.hasAttribute("data-live") && save());
form?.addEventListener("submit", (event) => event.preventDefault());
say(JSON.parse(sessionStorage.getItem("said") ?? "[]"));
sessionStorage.removeItem("said");

// Only what differs from the saved form is kept, and it is marked, so that it neither looks saved nor undoes another's change.
function keepDraft() {
  const saved = typed();
  const showEdits = () => {
    const edits = Object.entries(typed()).filter(([name, value]) => name !== "seen" && value !== (saved[name] ?? ""));
    for (const input of controls()) input.classList.toggle("unsaved", edits.some(([name]) => name === input.name));
    document.getElementById("unsaved").hidden = !edits.length;
    localStorage.setItem(draftKey, JSON.stringify(Object.fromEntries(edits)));
  };
  for (const input of controls().filter((one) => one.matches("input:not([type=checkbox], [type=radio]), textarea"))) {
    saved[input.name] = input.defaultValue;
  }
  for (const [name, value] of Object.entries(JSON.parse(localStorage.getItem(draftKey) ?? "{}"))) {
    for (const input of controls().filter((one) => one.name === name)) {
      if (input.type === "checkbox") input.checked = Boolean(value);
      else if (input.type === "radio") input.checked = input.value === value;
      else input.value = value;
      input.closest("details")?.setAttribute("open", "");
      growTable(input);
    }
  }
  form.addEventListener("input", showEdits);
  document.getElementById("drop-edits").addEventListener("click", () => {
    localStorage.removeItem(draftKey);
    location.reload();
  });
  showEdits();
}

if (form && !form.matches("[data-live], [data-no-draft]")) document.addEventListener("DOMContentLoaded", keepDraft);
