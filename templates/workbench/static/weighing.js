// The weighing screen. The server knows what is due; one key asks it to do that.
"use strict";
// Foot switches send one of these.
const KEYS = [" ", "Enter", "PageDown"];
const typedReading = document.getElementById("typed");
const trouble = document.getElementById("trouble");
const takeOver = document.getElementById("take-over");
const timer = document.getElementById("timer");
let shown = { step: {} };
let shownAt = 0;
let stepSince = 0;
let typedAt = -Infinity;
let busy = 0;
let blankTimer;

const isBlankRunning = () => shown.step.kind === "blank" && shown.step.number > 0;
const secondsSinceReading = () => shown.since + (performance.now() - shownAt) / 1000;
const secondsOfBlankLeft = () => (isBlankRunning() ? shown.cycle - secondsSinceReading() : 0);
const typedCell = () => (shown.step.kind?.startsWith("check") ? "check" : "due");
const firstEmptyField = () => all(".conditions .asked input").find((input) => !input.value);

function draw(answer) {
  // An answer can be overtaken by a later one.
  if (answer.revision < revision) return;
  const newStep = answer.step.key !== shown.step.key;
  const changed = answer.parts.screen !== shown.parts?.screen;
  [shown, revision, shownAt] = [answer, answer.revision, performance.now()];
  document.getElementById("redo").disabled = !answer.latest;
  browserPort.want(answer.port);
  if (changed) {
    const restoreFocus = replaceParts(answer.parts);
    for (const { name, value } of outbox.edits()) if (named(name)) named(name).value = value;
    restoreFocus();
  }
  if (!newStep) return;
  stepSince = shownAt;
  clearTimeout(blankTimer);
  if (!document.querySelector("dialog[open]")) firstEmptyField()?.focus();
}

function report(problems) {
  trouble.textContent = problems.map(({ file, message }) => [file, message].filter(Boolean).join(": ")).join(" ");
  mark(problems);
}

// After this page's own step, and never after another's: two tabs must not both tare.
function followUp(answer) {
  if (answer.signal === "refused") return;
  if (answer.step.kind === "tare" && answer.tares_by_itself) work("press");
  if (!isBlankRunning()) return;
  const finish = () => (shown.trigger === "ask" ? work("press") : signal("due"));
  blankTimer = setTimeout(finish, 1000 * Math.max(secondsOfBlankLeft(), 0));
}

function take(answer, sent = {}) {
  draw(answer);
  signal(answer.signal);
  if (answer.signal || answer.in_use) takeOver.hidden = !answer.in_use;
  if (answer.signal || answer.refused.length) report(explainEdits(answer, sent, save));
  if (answer.signal) followUp(answer);
}

exchange.collect = (url) => (url.split("?")[0] === form.dataset.url ? { edits: outbox.edits() } : { fields: {} });
exchange.taken = (sent) => outbox.remove(sent.edits ?? []);
exchange.show = (answer, sent) => (answer.step ? take(answer, sent) : save());
exchange.stray = enterTyped;
// A press is never sent again by itself: the vessel may have changed since.
exchange.offline = () => saveAfter(1000);

async function work(action, target = shown.step.key) {
  form.ariaBusy = String(++busy > 0);
  report([]);
  takeOver.hidden = true;
  const answered = await act(action, target);
  if (!answered && action !== "connect") signal("refused");
  form.ariaBusy = String(--busy > 0);
}

function press() {
  const { kind } = shown.step;
  if (busy || secondsOfBlankLeft() > 0.5) return signal("refused");
  if (kind === "describe") return;
  if (kind !== "finished") return work("press");
  // The key issues only a pass, only when asked again, and not by a press that was meant for the step before.
  const passed = document.querySelector("#verdict .pass") && document.getElementById("issue");
  if (passed && performance.now() - stepSince > 1500) issue();
}

function enterTyped(text) {
  outbox.add({ name: typedCell(), value: text });
  save();
}

function onKeyInField(event) {
  if (event.key !== "Enter" && event.key !== "PageDown") return;
  event.preventDefault();
  const fields = all(".conditions .asked input");
  const next = fields.slice(fields.indexOf(event.target) + 1).find((input) => !input.value);
  if (next && fields.includes(event.target) && (event.target.value || event.target.closest(".words"))) next.focus();
  else press();
}

function onKey(event) {
  const { key, target } = event;
  if (document.querySelector("dialog[open]") || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const inEmptyNumber = key === " " && target.inputMode === "decimal" && !target.value;
  if (target.closest(".conditions") && !inEmptyNumber) return onKeyInField(event);
  if (typedReading.value.trim()) {
    if (key !== "Enter") return typedReading.focus();
    event.preventDefault();
    enterTyped(typedReading.value);
    [typedReading.value, typedAt] = ["", performance.now()];
  } else if (KEYS.includes(key)) {
    // Reached with Tab, a button keeps its keys.
    if (target.matches("button, a, [type=checkbox]") && key !== "PageDown") return;
    event.preventDefault();
    // A balance that types its line may start it with spaces, and end it with a second Enter.
    const partOfLine = performance.now() - typedAt < 300 || (key === " " && shown.trigger === "typed" && ["reading", "blank", "check"].includes(shown.step.kind));
    if (!event.repeat && !partOfLine) press();
  } else if (key.length === 1) {
    typedReading.focus();
  }
}

function amendLatest() {
  const { name, was } = shown.latest;
  const title = document.getElementById("redo").textContent;
  askWhy({ title, change: was, choices: ["redo", "exclude"], stray: enterTyped }, async (answer) => {
    document.activeElement.blur();
    if (!answer) return;
    outbox.add({ name, value: "", was, ...answer });
    if ((await save()) && shown.step.kind === "tare" && shown.tares_by_itself) work("press");
  });
}

// The print key: ask again and again, beside the other requests.
async function listen() {
  // What was printed while the login had ended is this screen's own.
  let target = "";
  for (;;) {
    let answer = null;
    if (shown.trigger === "print_key" && !busy && !loginDialog?.open) {
      const reply = await request("POST", `${form.dataset.url}?action=listen&target=${target}`, "{}").catch(() => null);
      answer = reply?.ok ? reply.answer : null;
      if (reply) target = reply.answer.log_in ? "resumed" : "";
    }
    if (loginDialog?.open) target = "resumed";
    if (answer && !answer.signal && !answer.refused.length && form.dataset.lost) report([]);
    if (answer) form.dataset.lost = !answer.signal && answer.refused.length ? "yes" : "";
    if (answer) take(answer);
    if (!answer || form.dataset.lost) await new Promise((resume) => setTimeout(resume, answer || target ? 1000 : 100));
  }
}

function showTimer() {
  const left = Math.ceil(Math.max(secondsOfBlankLeft(), 0));
  const seconds = isBlankRunning() ? left : Math.floor(secondsSinceReading());
  const running = shown.since != null && seconds < 600 && shown.step.kind !== "finished";
  timer.textContent = running ? `${seconds} s` : "";
  timer.classList.toggle("counting-down", isBlankRunning());
}

document.addEventListener("keydown", onKey, true);

form.addEventListener("input", ({ target }) => {
  if (!target.name) return;
  outbox.add({ name: target.name, value: target.value, was: target.defaultValue ?? "" }, target.name);
  if (target.matches("select")) work("connect");
});

form.addEventListener("click", (event) => {
  const control = event.target.closest("button, a, [type=checkbox]");
  if (event.detail) control?.blur();
  if (control?.id === "press") press();
  if (control?.id === "plug-in") browserPort.choose();
  if (control === takeOver && confirm(control.dataset.question)) work("take_over", "");
  if (control?.id === "redo") amendLatest();
  if (control?.id === "skip" && (!control.dataset.question || confirm(control.dataset.question))) work("skip");
});

window.addEventListener("pagehide", () => {
  if (typedReading.value.trim()) outbox.add({ name: typedCell(), value: typedReading.value });
});

setInterval(showTimer, 200);
work("connect", "");
listen();
