// Pieces, drawn with the server's own artwork. Each drawing is fetched once.

/** @import { Piece, Point } from "./types.js" */
import { find, makeSvg } from "./dom.js";
import { ask } from "./server.js";

/** Under the server's limit for a request. */
const MAX_BATCH_LENGTH = 12_000;

/** @type {Map<string, Element>} */
const drawings = new Map();

/** @param {string} svg */
export const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;

/** @param {Piece[]} pieces */
export async function fetchArt(pieces) {
  const missing = [...new Set(pieces.map((piece) => JSON.stringify(piece.art)))].filter((name) => !drawings.has(name));
  while (missing.length) {
    let length = 0;
    const batch = missing.splice(0, missing.filter((name) => (length += name.length) < MAX_BATCH_LENGTH).length || 1);
    /** @type {string[]} */
    const svgs = await ask("art", batch.map((name) => JSON.parse(name)));
    batch.forEach((name, index) => drawings.set(name, parse(svgs[index])));
  }
}

/** @param {Point} point */
export const translate = ([x, y]) => `translate(${x}px, ${y}px)`;

/**
 * The art must have been fetched.
 * @param {Element} layer
 * @param {Piece[]} pieces
 */
export function draw(layer, pieces) {
  const place = (/** @type {Piece} */ { art, at, unit, kind }) => {
    const group = makeSvg("g", unit ? { "data-piece": unit } : {});
    if (kind) group.classList.add(kind);
    group.style.transform = translate(at);
    group.append(drawings.get(JSON.stringify(art))?.cloneNode(true) ?? "");
    return group;
  };
  layer.replaceChildren(...pieces.map(place));
}

/** Draws marks in two layers, so that none hides a counter's print. @param {string} id @param {Piece[]} marks */
export function drawMarks(id, marks) {
  const isUnder = (/** @type {Piece} */ { kind }) => kind === "shaft" || kind === "threat";
  draw(find(`${id}-under`, SVGGElement), marks.filter(isUnder));
  draw(find(`${id}-over`, SVGGElement), marks.filter((mark) => !isUnder(mark)));
}

/** @param {string} unit */
export function pieceOf(unit) {
  const piece = document.querySelector(`#pieces [data-piece="${CSS.escape(unit)}"]`);
  return piece instanceof SVGGElement ? piece : undefined;
}
