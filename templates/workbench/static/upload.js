// The grid of an uploaded file: each choice is sent at once, and the file is read again.
"use strict";
const showQuestion = () => document.querySelector(".sheet .asked")?.scrollIntoView({ block: "nearest", inline: "nearest" });

form.addEventListener("change", async (event) => {
  const { name } = event.target;
  if (name === "profile_name") return;
  const { scrollTop, scrollLeft } = document.querySelector(".sheet") ?? {};
  await save();
  document.querySelector(".sheet")?.scrollTo(scrollLeft, scrollTop);
  const words = name.includes(".") && named(name.replace(".", "_words."));
  if (words && !words.value) words.focus();
  else showQuestion();
});
showQuestion();
