// Sounds, since the eyes are on the tip: one high note for a reading, two low ones for a refusal.
"use strict";
const NOTES = {
  taken: [[1320, 0.09]],
  done: [[660, 0.06]],
  due: [[880, 0.1], [880, 0.1], [880, 0.1]],
  refused: [[196, 0.18], [147, 0.3]],
};
const soundSwitch = document.getElementById("sound");
let audio;

function signal(kind) {
  if (!kind) return;
  form.dataset.signal = kind;
  if (!soundSwitch.checked) return;
  audio ??= new AudioContext();
  audio.resume();
  let start = audio.currentTime;
  for (const [frequency, seconds] of NOTES[kind]) {
    const note = new OscillatorNode(audio, { frequency, type: kind === "refused" ? "square" : "sine" });
    note.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    note.start(start);
    note.stop(start + seconds);
    start += seconds + 0.05;
  }
}

soundSwitch.checked = localStorage.getItem("silent") === null;
soundSwitch.addEventListener("change", () => {
  if (soundSwitch.checked) localStorage.removeItem("silent");
  else localStorage.setItem("silent", "");
});
