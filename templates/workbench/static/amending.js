// The one step in which a reading is redone, corrected or excluded.
"use strict";
const amending = document.getElementById("amending");

// Calls `done` with {amendment, reason}, or with null. A reading that arrives meanwhile goes to `stray`.
function askWhy({ title, change = "", choices = [], stray }, done) {
  const reason = amending.querySelector("#reason");
  const warning = amending.querySelector(".warning");
  amending.querySelector("h2").textContent = title;
  amending.querySelector(".change").textContent = change;
  for (const radio of all("[name=amendment]", amending)) {
    radio.parentElement.hidden = !choices.includes(radio.value);
    radio.checked = radio.value === choices[0];
  }
  reason.value = warning.textContent = "";

  function finish(answer) {
    amending.close();
    done(answer);
  }

  function confirmReason() {
    if (looksLikeReading(reason.value)) {
      stray(reason.value);
      reason.value = "";
      warning.textContent = amending.dataset.notAReason;
    }
    if (!reason.value.trim()) return reason.focus();
    finish({ amendment: amending.querySelector(":checked")?.value, reason: reason.value });
  }

  amending.onclick = (event) => {
    if (event.target.matches("[value=confirm]")) confirmReason();
    else if (event.target.matches("[value=cancel]")) finish(null);
    else if (event.detail) reason.focus();
  };
  amending.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing || event.target.matches("button")) return;
    event.preventDefault();
    event.stopPropagation();
    confirmReason();
  };
  amending.oncancel = () => finish(null);
  amending.showModal();
  reason.focus();
}
