// @ts-check
// Each step holds only what changed on the map. They are laid over one another once, in order, and
// the whole pictures are kept compressed, so that any step can be shown at once.
"use strict";

const PAUSE_MS = 1200;

/** @type {<T extends HTMLElement>(id: string, kind: new () => T) => T} */
const part = (id, kind) => {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`no #${id}`);
  return element;
};

const picture = part("screen", HTMLImageElement);
const slider = part("slider", HTMLInputElement);
const [back, play, next] = ["back", "play", "next"].map((id) => part(id, HTMLButtonElement));
const steps = [...part("steps", HTMLElement).querySelectorAll("ul")];
/** @type {string[]} */
const maps = [];
/** @type {number | undefined} */
let timer;

/** @param {number} wanted */
function show(wanted) {
  const at = Math.max(0, Math.min(wanted, steps.length - 1));
  slider.valueAsNumber = at;
  if (maps[at]) picture.src = maps[at];
  steps.forEach((step, index) => (step.hidden = index !== at));
  part("count", HTMLOutputElement).value = `${at + 1} of ${steps.length}`;
  back.disabled = at === 0;
  next.disabled = at === steps.length - 1;
  if (next.disabled) pause();
}

function pause() {
  clearInterval(timer);
  timer = undefined;
  play.textContent = "Play";
}

/** @param {number} by */
function step(by) {
  pause();
  show(slider.valueAsNumber + by);
}

back.onclick = () => step(-1);
next.onclick = () => step(1);
slider.oninput = () => step(0);
play.onclick = () => {
  if (timer !== undefined) return pause();
  play.textContent = "Pause";
  timer = setInterval(() => show(slider.valueAsNumber + 1), PAUSE_MS);
  show(next.disabled ? 0 : slider.valueAsNumber + 1);
};
onkeydown = (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && event.target !== slider && !event.altKey) step(by);
};

async function develop() {
  const canvas = document.createElement("canvas");
  canvas.width = Number(picture.getAttribute("width"));
  canvas.height = Number(picture.getAttribute("height"));
  let waiting = [...document.querySelectorAll("img")].filter((image) => image.dataset.moment);
  for (const { dataset } of steps) {
    const patch = new Image();
    await new Promise((done) => {
      patch.onload = patch.onerror = done;
      patch.src = dataset.patch ?? "";
    });
    canvas.getContext("2d")?.drawImage(patch, Number(dataset.left), Number(dataset.top));
    /** @type {Blob | null} */
    const whole = await new Promise((done) => canvas.toBlob(done, "image/jpeg", 0.92));
    const map = whole ? URL.createObjectURL(whole) : "";
    if (maps.push(map) === slider.valueAsNumber + 1) picture.src = map;
    const due = waiting.filter((image) => Number(image.dataset.moment) <= Number(dataset.moment));
    due.forEach((image) => Object.assign(image, { src: map, hidden: false }));
    waiting = waiting.filter((image) => !due.includes(image));
  }
  document.body.dataset.ready = "";
}

part("replay", HTMLElement).hidden = false;
show(0);
develop();
