// Panning and zooming. The window scrolls by itself under one finger; the rest is here.

/** @import { Point } from "./types.js" */
import { find } from "./dom.js";

/** Pixels to a map unit: at the closest, and the least at which a finger can hit a hex. */
const CLOSEST = 2;
const FOR_A_FINGER = 0.54;
/** In map units, around what is brought into sight. */
const ROOM = 110;

const frame = find("window", HTMLElement);
const field = find("field", HTMLElement);
let [left, top, width, height] = [0, 0, 1, 1];
let scale = 1;
let hasAttended = false;

const fitting = () => Math.min(frame.clientWidth / width, frame.clientHeight / height, CLOSEST);

/** @returns {Point} */
function middle() {
  const box = frame.getBoundingClientRect();
  return [box.left + box.width / 2, box.top + box.height / 2];
}

/** From the screen to map units. @type {(point: Point) => Point} */
export const toMap = ([x, y]) => {
  const box = field.getBoundingClientRect();
  return [(x - box.left) / scale + left, (y - box.top) / scale + top];
};

/**
 * Puts a point of the map at a point of the screen.
 * @param {number} wanted @param {Point} place @param {Point} on
 * @param {ScrollBehavior} behavior
 */
function look(wanted, [x, y], on, behavior = "instant") {
  scale = Math.max(fitting(), Math.min(wanted, CLOSEST));
  field.style.width = `${width * scale}px`;
  field.style.height = `${height * scale}px`;
  const box = field.getBoundingClientRect();
  frame.scrollBy({ left: box.left + (x - left) * scale - on[0], top: box.top + (y - top) * scale - on[1], behavior });
}

/** @param {number} factor @param {Point} about */
export const zoom = (factor, about = middle()) => look(scale * factor, toMap(about), about);

/** @param {Point[]} points */
function bounds(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** Shows the whole field. @param {[number, number, number, number]} extent */
export function open(extent) {
  [left, top, width, height] = extent;
  zoom(0);
}

/** The first time that there is something to tap, comes close enough to tap it. @param {Point[]} points */
export function attendTo(points) {
  if (hasAttended || !points.length) return bringIntoSight(points);
  hasAttended = true;
  if (scale > 0.72 * FOR_A_FINGER) return;
  const [west, north, east, south] = bounds(points);
  look(FOR_A_FINGER, [(west + east) / 2, (north + south) / 2], middle());
}

/** Scrolls only if the middle of these points is out of sight, or one of a few. @param {Point[]} points */
export function bringIntoSight(points) {
  if (!points.length) return;
  const box = frame.getBoundingClientRect();
  const [[x0, y0], [x1, y1]] = [toMap([box.left, box.top]), toMap([box.right, box.bottom])];
  const [west, north, east, south] = bounds(points);
  const fits = east - west + ROOM < x1 - x0 && south - north + ROOM < y1 - y0;
  const isSeen = (/** @type {Point} */ [x, y]) => x0 < x && x < x1 && y0 < y && y < y1;
  if (fits ? points.every(isSeen) : points.some(isSeen)) return;
  const centre = /** @type {Point} */ ([(west + east) / 2, (north + south) / 2]);
  const distance = (/** @type {Point} */ [x, y]) => Math.hypot(x - centre[0], y - centre[1]);
  const nearest = points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  look(scale, fits ? centre : nearest, middle(), isCalm ? "instant" : "smooth");
}

/** @param {number} dx @param {number} dy */
export const pan = (dx, dy) => frame.scrollBy(-dx, -dy);

/** While two fingers are down the picture is only stretched, which costs nothing. */
function followPinches() {
  /** @type {{ start: Point, span: number, place: Point, at: Point, factor: number } | undefined} */
  let pinch;
  const measure = (/** @type {TouchEvent} */ { touches: [a, b] }) => ({
    at: /** @type {Point} */ ([(a.clientX + b.clientX) / 2, (a.clientY + b.clientY) / 2]),
    span: Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)),
  });
  frame.addEventListener("touchstart", (event) => {
    if (event.touches.length !== 2 || pinch) return;
    const { at, span } = measure(event);
    pinch = { start: at, span, place: toMap(at), at, factor: 1 };
    field.style.transformOrigin = `${(pinch.place[0] - left) * scale}px ${(pinch.place[1] - top) * scale}px`;
    field.style.willChange = "transform";
  }, { passive: true });
  frame.addEventListener("touchmove", (event) => {
    if (!pinch || event.touches.length < 2) return;
    if (event.cancelable) event.preventDefault();
    const { at, span } = measure(event);
    Object.assign(pinch, { at, factor: span / pinch.span });
    field.style.transform = `translate(${at[0] - pinch.start[0]}px, ${at[1] - pinch.start[1]}px) scale(${pinch.factor})`;
  }, { passive: false });
  const end = () => {
    if (!pinch) return;
    field.style.transform = field.style.willChange = "";
    look(scale * pinch.factor, pinch.place, pinch.at);
    pinch = undefined;
  };
  frame.addEventListener("touchend", end);
  frame.addEventListener("touchcancel", end);
}

followPinches();
frame.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / (event.ctrlKey ? 100 : 500)), [event.clientX, event.clientY]);
}, { passive: false });
addEventListener("resize", () => zoom(1));
find("closer", HTMLElement).onclick = () => zoom(1.4);
find("farther", HTMLElement).onclick = () => zoom(1 / 1.4);
find("whole", HTMLElement).onclick = () => zoom(scale > fitting() ? 0 : Math.max(1.5, FOR_A_FINGER / scale));
