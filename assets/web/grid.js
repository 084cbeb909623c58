// The clear layer over the map that takes taps, drags and keys, and that a screen reader reads.

/** @import { Cell, Ground, Label, Picture, Point, Screen } from "./types.js" */
import { parse, pieceOf, translate } from "./art.js";
import { pan, toMap, zoom } from "./camera.js";
import { find, make, makeSvg } from "./dom.js";

/** In pixels: a shorter movement is a tap. */
export const SLOP = 9;

const grid = find("grid", HTMLElement);
/** @type {Map<string, Cell & { element: HTMLElement, row: number, column: number }>} */
const cells = new Map();
/** @type {Ground} */
let ground;

/** @param {string} hex @returns {Point} */
export const centreOf = (hex) => cells.get(hex)?.at ?? [0, 0];

/** @param {string} hex */
export const isOnField = (hex) => cells.has(hex);

/** @param {HTMLElement} element @param {Point} point */
function place(element, [x, y]) {
  const [left, top, width, height] = ground.extent;
  element.style.left = `${(100 * (x - left)) / width}%`;
  element.style.top = `${(100 * (y - top)) / height}%`;
  return element;
}

/** @param {Ground} given */
export function layOut(given) {
  ground = given;
  for (const id of ["ground", "art"]) find(id, SVGSVGElement).setAttribute("viewBox", ground.extent.join(" "));
  find("ground", SVGSVGElement).replaceChildren(parse(ground.svg));
  grid.style.setProperty("--hex-width", `${(100 * ground.hex_size[0]) / ground.extent[2]}%`);
  grid.style.setProperty("--hex-height", `${(100 * ground.hex_size[1]) / ground.extent[3]}%`);
  // The same hexes keep their elements, and so the focus and any finger that is on them.
  const named = ground.rows.flat();
  if (named.length === cells.size && named.every((cell) => cells.has(cell.hex))) {
    return named.forEach((cell) => Object.assign(cells.get(cell.hex) ?? {}, cell));
  }
  cells.clear();
  const rows = ground.rows.map((line, row) => {
    const elements = line.map((cell, column) => {
      const element = place(make("div", { role: "gridcell", tabIndex: row + column ? -1 : 0 }), cell.at);
      element.dataset.hex = cell.hex;
      cells.set(cell.hex, { ...cell, element, row, column });
      return element;
    });
    return make("div", { role: "row" }, ...elements);
  });
  grid.replaceChildren(...rows);
}

/** @param {Pick<Picture, "units" | "pieces">} picture @param {string[]} ready */
export function showUnits({ units, pieces }, ready) {
  const old = new Map([...grid.querySelectorAll("[data-unit]")].map((it) => [it.getAttribute("data-unit"), it]));
  const glows = [];
  for (const { id, hex, name, is_general } of units) {
    const cell = cells.get(hex);
    if (!cell) continue;
    const kept = old.get(id);
    old.delete(id);
    const element = kept instanceof HTMLElement ? kept : make("div", { role: "button" });
    Object.assign(element, { ariaLabel: name, className: is_general ? "general" : "" });
    Object.assign(element.dataset, { unit: id, at: hex });
    element.classList.toggle("ready", ready.includes(id));
    const [x, y] = pieces.find((piece) => piece.unit === id)?.at ?? cell.at;
    // A general at the rim is brought in a little, since a hex takes no taps outside itself.
    element.style.left = `${50 + (85 * (x - cell.at[0])) / ground.hex_size[0]}%`;
    element.style.top = `${50 + (85 * (y - cell.at[1])) / ground.hex_size[1]}%`;
    if (element.parentElement !== cell.element) cell.element.append(element);
    if (ready.includes(id)) glows.push(makeSvg("circle", { cx: x, cy: y, r: is_general ? 27 : 43 }));
  }
  old.forEach((element) => element.remove());
  find("ready", SVGGElement).replaceChildren(...glows);
}

/** @param {Pick<Screen, "taps" | "selection">} screen @param {Label[]} labels */
export function showTaps({ taps, selection }, labels) {
  const lit = new Map(taps.map((tap) => [tap.hex, tap.name]));
  for (const { element, hex, ground } of cells.values()) {
    const units = [...element.children];
    const name = [`${hex}, ${ground}`, ...units.map((unit) => unit.ariaLabel), lit.get(hex)].filter(Boolean).join(". ");
    if (element.ariaLabel !== name) Object.assign(element, { ariaLabel: name, title: lit.get(hex) ?? "" });
    element.classList.toggle("lit", lit.has(hex));
    units.forEach((unit) => (unit.ariaPressed = String(selection.units.includes(unit.getAttribute("data-unit") ?? ""))));
  }
  const tags = labels.map(({ hex, text }) => place(make("span", {}, text), [centreOf(hex)[0], centreOf(hex)[1] + 36]));
  find("labels", HTMLElement).replaceChildren(...tags);
}

/** @param {EventTarget | null} target @param {"hex" | "unit"} kind */
export const nameAt = (target, kind) =>
  (target instanceof Element && target.closest(`[data-${kind}]`)?.getAttribute(`data-${kind}`)) || undefined;

/** @param {string | undefined} hex */
function focusOn(hex) {
  const element = cells.get(hex ?? "")?.element;
  if (!element) return;
  grid.querySelector('[tabindex="0"]')?.setAttribute("tabindex", "-1");
  element.tabIndex = 0;
  element.focus();
}

/**
 * @typedef {object} Handlers
 * @property {(hex: string, unit?: string) => void} tap
 * @property {(unit: string) => void} pickUp
 * @property {(hex: string) => void} drop
 */

/** A drag that starts on a ready unit moves it. With a mouse, any other pans. @param {Handlers} on */
function followPointer(on) {
  let wasDragged = false;
  grid.addEventListener("click", ({ target }) => {
    const hex = nameAt(target, "hex");
    if (hex && !wasDragged) on.tap(hex, nameAt(target, "unit"));
  });
  grid.addEventListener("pointerdown", (down) => {
    wasDragged = false;
    const unit = down.target instanceof Element && down.target.matches(".ready") ? nameAt(down.target, "unit") : undefined;
    if (!down.isPrimary || down.button || (!unit && down.pointerType !== "mouse")) return;
    const ghost = unit ? /** @type {SVGGElement | undefined} */ (pieceOf(unit)?.cloneNode(true)) : undefined;
    const drag = new AbortController();
    const options = { signal: drag.signal };
    drag.signal.onabort = () => {
      ghost?.remove();
      setTimeout(() => (wasDragged = false));
    };
    addEventListener("pointermove", (move) => {
      if (!wasDragged && Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) < SLOP) return;
      if (!wasDragged && unit && ghost) {
        find("flying", SVGGElement).append(ghost);
        on.pickUp(unit);
      }
      wasDragged = true;
      if (ghost) ghost.style.transform = translate(toMap([move.clientX, move.clientY]));
      else pan(move.movementX, move.movementY);
    }, options);
    addEventListener("pointerup", (up) => {
      const hex = nameAt(document.elementFromPoint(up.clientX, up.clientY), "hex");
      if (wasDragged && unit && hex && hex !== nameAt(down.target, "hex")) on.drop(hex);
      drag.abort();
    }, options);
    // A second finger means a pinch.
    addEventListener("pointerdown", (other) => other !== down && drag.abort(), options);
    addEventListener("pointercancel", () => drag.abort(), options);
  });
}

/** The next of these after the focus, in reading order. @param {string} selector @param {number} by */
function focusNext(selector, by) {
  const hexes = [...new Set([...grid.querySelectorAll(`${selector}, :focus`)].map((it) => nameAt(it, "hex")))];
  focusOn(hexes.at((hexes.indexOf(nameAt(document.activeElement, "hex")) + by) % hexes.length));
}

/** @param {Pick<Handlers, "tap">} on */
export function followKeys(on) {
  addEventListener("keydown", (event) => {
    const { key, target, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || (target instanceof Element && target.matches("input, select, textarea"))) return;
    const cell = cells.get(nameAt(target, "hex") ?? "");
    const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[key];
    if (cell && step) focusOn(ground.rows[cell.row + step[0]]?.[cell.column + step[1]]?.hex);
    else if (cell && (key === "Enter" || key === " ")) on.tap(cell.hex);
    else if (key.toLowerCase() === "n") focusNext(".ready", shiftKey ? -1 : 1);
    else if (key.toLowerCase() === "l") focusNext(".lit", shiftKey ? -1 : 1);
    else if (key === "+" || key === "-") zoom(key === "+" ? 1.4 : 1 / 1.4);
    else return;
    event.preventDefault();
  });
}

/** @param {Handlers} on */
export function follow(on) {
  followPointer(on);
  followKeys(on);
}
