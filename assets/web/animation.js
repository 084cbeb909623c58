// Moves, shots and blows, played on the pieces as they stood before them.

/** @import { Point, Step } from "./types.js" */
import { pieceOf, translate } from "./art.js";
import { bringIntoSight } from "./camera.js";
import { find, makeSvg } from "./dom.js";
import { centreOf, isOnField } from "./grid.js";

/** In milliseconds: of one beat, and of all together unless that would make a beat too short. */
const [SHORTEST, LONGEST, WHOLE] = [90, 240, 5000];

const art = find("art", SVGSVGElement);
/** @type {AbortController | undefined} */
let playing;

/** Ends any animation at once. */
export function skip() {
  playing?.abort();
  art.getAnimations({ subtree: true }).forEach((animation) => animation.finish());
}

/** Different units that move one after another move together. @param {Step[]} steps */
function beats(steps) {
  /** @type {Step[][]} */
  const beats = [];
  for (const step of steps) {
    const last = beats.at(-1);
    const joins = last?.every((other) => step.step === "move" && other.step === "move" && other.unit !== step.unit);
    if (last && joins) last.push(step);
    else beats.push([step]);
  }
  return beats;
}

/** @param {SVGGElement} piece @returns {Point} */
function placeOf(piece) {
  const { e, f } = new DOMMatrix(piece.style.transform);
  return [e, f];
}

/** @param {SVGElement} element @param {Point[]} course @param {number} duration */
const travel = (element, course, duration) =>
  element.animate({ transform: course.map(translate) }, { duration, easing: "ease-in-out" }).finished;

/** @param {Step} step @param {number} duration */
async function perform(step, duration) {
  if (step.step === "shot") {
    const shot = find("flying", SVGGElement).appendChild(makeSvg("circle", { r: 7, class: "shot" }));
    bringIntoSight([centreOf(step.from), centreOf(step.to)]);
    await travel(shot, [centreOf(step.from), centreOf(step.to)], duration);
    return shot.remove();
  }
  const piece = pieceOf(step.unit);
  if (!piece) return;
  const start = placeOf(piece);
  if (step.step === "move") {
    const course = [start, ...step.path.filter(isOnField).map(centreOf)];
    piece.style.transform = translate(course.at(-1) ?? start);
    await travel(piece, course, duration);
  } else if (step.step === "blow") {
    const [x, y] = placeOf(pieceOf(step.target) ?? piece);
    bringIntoSight([start, [x, y]]);
    await travel(piece, [start, [0.7 * start[0] + 0.3 * x, 0.7 * start[1] + 0.3 * y], start], duration);
  } else {
    await piece.animate({ opacity: [1, 0] }, duration).finished;
    piece.remove();
  }
}

/** @param {Step[]} steps */
export async function animate(steps) {
  if (!steps.length || document.hidden || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const { signal } = (playing = new AbortController());
  const all = beats(steps);
  const duration = Math.max(SHORTEST, Math.min(LONGEST, WHOLE / all.length));
  art.classList.add("moving");
  for (const beat of all) {
    if (!signal.aborted) await Promise.allSettled(beat.map((step) => perform(step, duration)));
  }
  art.classList.remove("moving");
}
