// The editor's map: drawing it, and what a finger or a mouse does on it.

/** @import { Brush } from "./editor-types.js" */
/** @import { Ground } from "./types.js" */
import { draw, pieceOf, translate } from "./art.js";
import * as camera from "./camera.js";
import { find, makeSvg } from "./dom.js";
import { movingWith, tap } from "./editor-armies.js";
import { edit, shown, view } from "./editor-draft.js";
import { SLOP, centreOf, followKeys, isOnField, layOut, nameAt, showTaps, showUnits } from "./grid.js";

const grid = find("grid", HTMLElement);
const flying = find("flying", SVGGElement);

/** @type {Brush | undefined} */
let brush;
/** What is drawn now. @type {{ ground?: Ground, pieces?: unknown }} */
const drawn = {};

/** @param {string} className @param {string[]} hexes */
function mark(className, hexes) {
  const marked = new Set(hexes);
  for (const cell of grid.querySelectorAll("[data-hex]")) cell.classList.toggle(className, marked.has(nameAt(cell, "hex") ?? ""));
}

/** Each is drawn twice, to have an edge. @param {string} className @param {string[]} hexes */
function rings(className, hexes) {
  const [x, y] = (shown.ground?.hex_size ?? [0, 0]).map((size) => size / 2);
  const outline = `m0 ${-y}l${x} ${y / 2}v${y}l${-x} ${y / 2}l${-x} ${-y / 2}v${-y}z`;
  const d = hexes.filter(isOnField).map((hex) => `M${centreOf(hex).join(" ")}${outline}`).join("");
  return d ? [makeSvg("path", { d, class: `${className} edge` }), makeSvg("path", { d, class: className })] : [];
}

/** @param {Brush | undefined} held @param {string[]} picked */
export function showMap(held, picked) {
  const { ground, pieces, labels, problems } = shown;
  if (ground && ground !== drawn.ground) {
    layOut(ground);
    if (String(ground.extent) !== String(drawn.ground?.extent)) camera.open(ground.extent);
    // Labels shrink with the map, so that they hide no counter.
    find("labels", HTMLElement).style.fontSize = `${(22 * ground.hex_size[0]) / ground.extent[2]}cqw`;
    drawn.ground = ground;
  }
  if (pieces !== drawn.pieces) draw(find("pieces", SVGGElement), pieces);
  [drawn.pieces, brush] = [pieces, held];
  showUnits(shown, []);
  showTaps({ taps: [], selection: { units: view.selected, facing: null, is_adding: false } }, labels);
  grid.classList.toggle("painting", Boolean(brush));
  mark("picked", picked);
  const selected = shown.units.filter((unit) => view.selected.includes(unit.id)).map((unit) => unit.hex);
  const wrong = problems.flatMap((problem) => problem.hexes);
  find("rings", SVGGElement).replaceChildren(...rings("selected", selected), ...rings("wrong", wrong));
}

/** @param {{ clientX: number, clientY: number }} point */
const hexAt = ({ clientX, clientY }) => nameAt(document.elementFromPoint(clientX, clientY), "hex");

/** @param {string} from @param {string} to */
function block(from, to) {
  const rows = (drawn.ground?.rows ?? []).map((cells) => cells.map((cell) => cell.hex));
  const [a, b] = [from, to].map((hex) => rows.findIndex((hexes) => hexes.includes(hex)));
  const [c, d] = [rows[a].indexOf(from), rows[b].indexOf(to)];
  return rows.slice(Math.min(a, b), Math.max(a, b) + 1).flatMap((hexes) => hexes.slice(Math.min(c, d), Math.max(c, d) + 1));
}

/** @param {string} a @param {string} b */
function touch(a, b) {
  const [[x0, y0], [x1, y1]] = [centreOf(a), centreOf(b)];
  return Math.hypot(x1 - x0, y1 - y0) < 1.1 * (drawn.ground?.hex_size[0] ?? 0);
}

/** @typedef {{ move: (event: PointerEvent) => void, end?: (event: PointerEvent) => Promise<unknown> | void, clear?: () => void }} Drag */

/** @param {Brush} brush @param {string} first @param {PointerEvent} last @returns {Drag} */
function stroke({ shape, apply }, first, last) {
  const hexes = [first];
  const move = (/** @type {PointerEvent} */ now) => {
    // A quick finger jumps over hexes between two events.
    const [dx, dy] = [now.clientX - last.clientX, now.clientY - last.clientY];
    const steps = Math.ceil(Math.hypot(dx, dy) / 4);
    for (let step = 1; step <= steps; step++) {
      const hex = hexAt({ clientX: last.clientX + (dx * step) / steps, clientY: last.clientY + (dy * step) / steps });
      if (!hex || hex === hexes.at(-1)) continue;
      const before = hexes.at(-2);
      if (shape === "line" && before && touch(before, hex)) hexes.pop();
      if (hex !== hexes.at(-1)) hexes.push(hex);
    }
    last = now;
    mark("stroked", shape === "block" ? block(first, hexes.at(-1) ?? first) : hexes);
  };
  return { move, end: () => apply(hexes), clear: () => mark("stroked", []) };
}

/** @param {string} unit @param {string} from @param {PointerEvent} down @returns {Drag} */
function carry(unit, from, down) {
  const [ids, ghosts, [x0, y0]] = [movingWith(unit), makeSvg("g"), camera.toMap([down.clientX, down.clientY])];
  ghosts.append(...ids.flatMap((id) => pieceOf(id)?.cloneNode(true) ?? []));
  const move = (/** @type {PointerEvent} */ now) => {
    const [x, y] = camera.toMap([now.clientX, now.clientY]);
    ghosts.style.transform = translate([x - x0, y - y0]);
    flying.append(ghosts);
    mark("stroked", [hexAt(now) ?? ""]);
  };
  const end = (/** @type {PointerEvent} */ up) => {
    const to = hexAt(up);
    return to && to !== from ? edit({ move: { ids, from, to } }) : undefined;
  };
  return { move, end, clear: () => (ghosts.remove(), mark("stroked", [])) };
}

/** @param {string} [unit] */
const brushOn = (unit) => (unit && brush?.leavesUnits ? undefined : brush);

/** A finger with nothing to do is left to the browser, which pans. @param {PointerEvent} down @returns {Drag | undefined} */
function dragFrom(down) {
  const [hex, unit] = [nameAt(down.target, "hex"), nameAt(down.target, "unit")];
  const held = brushOn(unit);
  if (hex && !down.button && held) return stroke(held, hex, down);
  if (hex && !down.button && unit) return carry(unit, hex, down);
  return down.pointerType === "mouse" ? { move: (now) => camera.pan(now.movementX, now.movementY) } : undefined;
}

/** @param {string} hex @param {string} [unit] */
const tapOn = (hex, unit) => brushOn(unit)?.apply([hex]) ?? tap(hex, unit);

grid.addEventListener("pointerdown", (down) => {
  if (!down.isPrimary) return;
  const [drag, listening] = [dragFrom(down), new AbortController()];
  const options = { signal: listening.signal };
  const cancel = () => (listening.abort(), drag?.clear?.());
  let hasMoved = false;
  addEventListener("pointermove", (now) => {
    hasMoved ||= Math.hypot(now.clientX - down.clientX, now.clientY - down.clientY) >= SLOP;
    if (hasMoved) drag?.move(now);
  }, options);
  addEventListener("pointerup", async (up) => {
    listening.abort();
    const hex = nameAt(down.target, "hex");
    if (hasMoved) await drag?.end?.(up);
    else if (hex && !down.button) tapOn(hex, nameAt(down.target, "unit"));
    drag?.clear?.();
  }, options);
  // Otherwise the browser takes a quick drag for a fling, and the next tap for stopping it.
  if (drag) grid.addEventListener("touchmove", (event) => event.cancelable && event.preventDefault(), { ...options, passive: false });
  // A second finger means a pinch.
  addEventListener("pointerdown", (other) => other !== down && cancel(), options);
  addEventListener("pointercancel", cancel, options);
});
// A screen reader clicks with no pointer.
grid.addEventListener("click", ({ detail, target }) => {
  const hex = nameAt(target, "hex");
  if (hex && !detail) tapOn(hex, nameAt(target, "unit"));
});
grid.addEventListener("contextmenu", (event) => event.preventDefault());
followKeys({ tap: tapOn });
