// Requests under a login, and logging in again without leaving the page.
"use strict";
const csrf = document.querySelector('meta[name="csrf-token"]');
const loginForm = document.getElementById("login");
const loginDialog = document.getElementById("logging-in");
const [loginName, loginPassword] = ["login-name", "login-password"].map((id) => document.getElementById(id));
let isChangingUser = false;

async function fetchAnswer(method, url, body) {
  const response = await fetch(url, { method, body, headers: csrf ? { "X-CSRF-Token": csrf.content } : {} });
  return { ok: response.ok, answer: await response.json() };
}

// Gives { ok, answer }, and throws if the server does not answer.
async function request(method, url, body) {
  const first = await fetchAnswer(method, url, body);
  if (!first.answer.log_in) return first;
  // Logins were turned on after this page was drawn.
  if (!csrf) return first;
  if (await isSameUserLoggedIn()) return fetchAnswer(method, url, body);
  if (!loginDialog.open) askForLogin(false);
  return first;
}

// In another tab. Nothing is ever sent unasked in the name of another user.
async function isSameUserLoggedIn() {
  const { ok, answer } = await fetchAnswer("GET", "/session");
  if (!ok || answer.login !== csrf.dataset.login) return false;
  csrf.content = answer.csrf;
  return true;
}

function askForLogin(changing) {
  isChangingUser = changing;
  document.getElementById("login-ended").hidden = changing;
  loginForm.querySelector(".warning").textContent = loginPassword.value = "";
  loginName.value = changing ? "" : csrf.dataset.login;
  loginDialog.showModal();
  (changing ? loginName : loginPassword).focus();
}

function goOnAs(session) {
  if (session.must_change) return location.assign("/account");
  if (!csrf || isChangingUser || session.login !== csrf.dataset.login) return location.reload();
  csrf.content = session.csrf;
  loginDialog.close();
  say([]);
  document.dispatchEvent(new Event("logged-in"));
}

async function logIn(event) {
  event.preventDefault();
  const fields = { login: loginName.value, password: loginPassword.value };
  const warning = loginForm.querySelector(".warning");
  loginPassword.value = warning.textContent = "";
  try {
    const { ok, answer } = await fetchAnswer("POST", "/login", JSON.stringify({ fields }));
    if (ok) return goOnAs(answer);
    warning.textContent = answer.detail.map(({ message }) => message).join(" ");
  } catch {
    warning.textContent = document.body.dataset.offline;
  }
  loginPassword.focus();
}

// A balance that types its readings knows nothing of this dialog.
function keepStrayReading(event) {
  const input = event.target;
  if (event.key !== "Enter" || !exchange.stray || !input.matches("input")) return;
  const text = input === loginName ? input.value.replace(csrf.dataset.login, "") : input.value;
  if (!/\d[.,]\d|\d\s*[kmuµ]?g\b/.test(text) || !looksLikeReading(text)) return;
  event.preventDefault();
  input.value = input.value.replace(text, "");
  exchange.stray(text);
}

if (loginForm) {
  loginForm.addEventListener("submit", logIn);
  // Until now, Enter must not send the form in the browser's own way.
  loginForm.querySelector(".primary").disabled = false;
  if (!loginDialog) loginName.focus();
}

if (loginDialog) {
  loginDialog.addEventListener("keydown", keepStrayReading);
  document.getElementById("login-cancel").addEventListener("click", () => loginDialog.close());
  document.getElementById("change-user").addEventListener("click", async () => {
    if (form?.hasAttribute("data-live")) await save();
    if (!loginDialog.open) askForLogin(true);
  });
}
