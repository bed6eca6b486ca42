// The server holds the state and renders every part; this script sends the form and shows the answer.
"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const form = document.querySelector("form[data-url]");
const live = form?.hasAttribute("data-live");
const unsaved = `unsaved ${location.pathname}`;
let queue = Promise.resolve();
let timer;

function typed() {
  const fields = {};
  for (const input of form ? all("[name]", form) : []) {
    if (input.type === "checkbox") fields[input.name] = input.checked ? "on" : "";
    else if (input.type !== "radio" || input.checked) fields[input.name] = input.value;
  }
  return fields;
}

function inputFor(field) {
  // A fault inside a value, such as accuracy.expanded, belongs to the nearest field.
  for (let name = field; form && name; name = name.replace(/[.[]?[^.[]*$/, "")) {
    const input = form.querySelector(`[name="${CSS.escape(name)}"]`);
    if (input) return input;
  }
  return null;
}

function say(lines, kind = "") {
  const box = document.getElementById("said");
  box.hidden = !lines.length;
  box.className = kind;
  box.firstChild.replaceChildren(...lines.map((text) => Object.assign(document.createElement("p"), { textContent: text })));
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

function show(answer, sent) {
  const now = typed();
  const focused = document.activeElement;
  const open = all("details[id][open]").map((details) => details.id);
  for (const [id, html] of Object.entries(answer.parts ?? {})) document.getElementById(id).innerHTML = html;
  open.forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
  // What was typed while the answer was on its way stays.
  for (const input of form ? all("[name]", form) : []) {
    if (input.name in now && now[input.name] !== sent[input.name]) input.value = now[input.name];
  }
  const again = !focused.isConnected && focused.name && inputFor(focused.name);
  if (again) {
    again.focus();
    if (focused.selectionStart != null) again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
  for (const cell of all("[data-figure]")) cell.textContent = answer.figures?.[cell.dataset.figure] ?? "";
  for (const input of all(".reading")) input.classList.toggle("outlier", answer.outliers?.includes(input.name) ?? false);
  mark(answer.detail ?? []);
  if (answer.said) say(answer.said);
}

// One request at a time, in order. Resolves to whether it succeeded.
function send(method, url, { file, text, stay } = {}) {
  clearTimeout(timer);
  return (queue = queue.then(async () => {
    const sent = typed();
    let response, answer;
    try {
      response = await fetch(url, { method, body: file ?? JSON.stringify({ fields: sent, text }) });
      answer = await response.json();
    } catch {
      say([document.body.dataset.offline], "bad");
      all("#live, #tally, [data-figure]").forEach((part) => part.replaceChildren());
      if (live) timer = setTimeout(save, 3000);
      return false;
    }
    if (document.getElementById("said").textContent.includes(document.body.dataset.offline)) say([]);
    if (!response.ok) {
      mark(answer.detail);
      const place = (one) => inputFor(one.field)?.closest(".field")?.firstElementChild.textContent ?? one.field;
      say(answer.detail.map((one) => [one.file, place(one), one.message].filter(Boolean).join(": ")), "bad");
      inputFor(answer.detail[0]?.field)?.focus();
      return false;
    }
    if (!file && JSON.stringify(sent) === JSON.stringify(typed())) localStorage.removeItem(unsaved);
    if (!answer.go) show(answer, sent);
    else if (!stay) {
      sessionStorage.setItem("said", JSON.stringify(answer.said ?? []));
      if (answer.go === location.pathname) location.reload();
      else location.assign(answer.go);
    }
    return true;
  }));
}

const save = () => send("POST", form.dataset.url, { stay: true });
const act = (action, target = "", text) => send("POST", `${form.dataset.url}?${new URLSearchParams({ action, target })}`, { text });

async function upload(input, file) {
  if (!file || (form && !(await save()))) return;
  await send("PUT", input.dataset.upload + encodeURIComponent(file.name), { file });
  input.value = "";
}

// Down each column, then on to the next, as a balance delivers its readings.
function readings() {
  return all("table.readings").flatMap((table) =>
    all(".reading:not([readonly])", table).sort((a, b) => a.parentElement.cellIndex - b.parentElement.cellIndex),
  );
}

document.addEventListener("keydown", (event) => {
  const input = event.target;
  if (!form?.contains(input) || event.isComposing || !input.matches("input, select")) return;
  const inGrid = input.matches(".reading");
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: inGrid && 1, ArrowUp: inGrid && -1 }[event.key];
  if (!step || input.type === "file") return;
  event.preventDefault();
  // A balance that ends its line with CR LF presses Enter twice.
  if (inGrid && event.key === "Enter" && step > 0 && !input.value) return;
  const others = all("input:not([type=file]), select", form).filter((one) => one.checkVisibility() && (one === input || !one.closest("table")));
  const inOrder = inGrid ? readings() : others;
  const next = input.name === "mode" || input.closest("thead") ? readings().find((one) => !one.value) : inOrder[inOrder.indexOf(input) + step];
  // After the last cell the focus leaves the grid, so that one reading too many cannot spoil another.
  if (!next && inGrid && event.key === "Enter" && step > 0) {
    input.blur();
    say([form.dataset.full]);
  }
  next?.focus();
  next?.select?.();
  if (live) save();
});

document.addEventListener("input", (event) => {
  if (!form?.contains(event.target) || event.target.type === "file") return;
  localStorage.setItem(unsaved, JSON.stringify(typed()));
  if (!live) return;
  clearTimeout(timer);
  timer = setTimeout(save, event.target.matches("select") ? 0 : 600);
});

document.addEventListener("change", (event) => {
  if (event.target.dataset.upload) upload(event.target, event.target.files[0]);
});

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  if (!event.target.matches?.(".reading") || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  act("paste", event.target.name, text);
});

document.addEventListener("click", async (event) => {
  const button = event.target.closest("button, [data-after-save]");
  if (!button) return;
  const { action, target, confirm: question, send: request, focus } = button.dataset;
  if (button.closest("#said")) say([]);
  if (focus) inputFor(focus)?.focus();
  if (question && !confirm(question)) return;
  if (action || request) say([]);
  if (action) act(action, target);
  if (request) send(...request.split(" "));
  if (button.matches("[data-after-save]") && localStorage.getItem(unsaved)) {
    event.preventDefault();
    if (await save()) window.open(button.href, button.target || "_self");
  }
});

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  const inputs = all("[data-upload]");
  const input = event.target.closest(".drop")?.querySelector("input") ?? (inputs.length === 1 && inputs[0]);
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (input) upload(input, event.dataTransfer.files[0]);
});

form?.addEventListener("submit", (event) => event.preventDefault());
say(JSON.parse(sessionStorage.getItem("said") ?? "[]"));
sessionStorage.removeItem("said");
for (const [name, value] of Object.entries(JSON.parse(localStorage.getItem(unsaved) ?? "{}"))) {
  const input = form?.querySelector(`[name="${CSS.escape(name)}"]`);
  if (input && !["checkbox", "radio"].includes(input.type)) input.value = value;
}
if (live) save();
