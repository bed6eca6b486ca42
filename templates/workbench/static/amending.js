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

// Once there are readings, the server takes a correction only with its reason. Gives the other refusals.
function explainEdits(answer, sent, resend) {
  const edits = (sent.edits ?? []).filter((edit) => answer.unexplained?.includes(edit.name));
  if (!edits.length || amending.open) return answer.refused;
  const labelOf = (input) => input?.closest(".field")?.firstElementChild.textContent ?? input?.ariaLabel ?? "";
  const change = edits.map(({ name, value }) => `${labelOf(named(name))} → ${value || "–"}`).join("; ");
  askWhy({ title: amending.dataset.why, change, stray: exchange.stray }, (why) => {
    if (why) edits.forEach((edit) => outbox.add({ ...edit, reason: why.reason }, edit.name));
    resend();
  });
  return answer.refused.filter(({ field }) => !answer.unexplained.includes(field));
}
