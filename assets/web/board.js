// One battle: what is on show, and what each tap leads to.

/** @import { Action, Ground, Past, Reply, Screen, State, Step } from "./types.js" */
import { animate, skip } from "./animation.js";
import { draw, drawMarks, fetchArt } from "./art.js";
import * as camera from "./camera.js";
import { find, make } from "./dom.js";
import { centreOf, follow, layOut, showTaps, showUnits } from "./grid.js";
import { Refusal, ask, listen } from "./server.js";
import { showHeader, showSheet, write } from "./sheet.js";

const board = find("board", HTMLElement);
const slider = find("slider", HTMLInputElement);
const typed = find("typed", HTMLInputElement);
const pieces = find("pieces", SVGGElement);

/** @type {State} */
let state;
/** @type {Screen} */
let screen;
/** What led to the screen, unless it is the state's own. @type {unknown} */
let query;
/** Set while an earlier map is on show. @type {Past | undefined} */
let past;

let queue = Promise.resolve();
let jobs = 0;

/** Jobs run one at a time, so that quick taps keep their order. @param {() => Promise<unknown> | void} job */
function enqueue(job) {
  board.ariaBusy = String(++jobs > 0);
  queue = queue.then(job).then(undefined, fail).then(() => void (board.ariaBusy = String(--jobs > 0)));
}

/** @param {unknown} error */
function fail(error) {
  if (!(error instanceof Refusal)) return reportError(error);
  if (error.status === 401 || !state) document.body.replaceChildren(make("p", { className: "refusal", role: "alert" }, error.message));
  else write("notice", [error.message]);
}

/** How much of the record this browser has shown. Storage may be turned off. @param {number} [length] */
function remembered(length) {
  const key = `seen ${location.hash.slice(1, 7)}`;
  try {
    if (length !== undefined) localStorage.setItem(key, String(length));
    return Number(localStorage.getItem(key));
  } catch {
    return 0;
  }
}

/** @param {Screen} next @param {unknown} [asked] */
async function showScreen(next, asked) {
  await fetchArt(next.marks);
  [screen, query] = [next, asked];
  board.dataset.mode = asked ? "looking" : "home";
  drawMarks("marks", next.marks);
  showTaps(next, [...(next.labels.length ? [] : state.arrivals), ...next.labels]);
  showSheet(next, act);
  if (state.report) find("buttons", HTMLElement).append(make("a", { href: state.report, className: "main" }, "Read the report"));
}

/** @param {State} next @param {Step[]} steps */
async function showState(next, steps = next.steps) {
  if (state?.is_challenge && !next.is_challenge) layOut(await ask("ground"));
  const fetching = fetchArt([...next.picture.pieces, ...next.orders]);
  await Promise.all([fetching, past ? undefined : animate(steps)]);
  [state, past] = [next, undefined];
  remembered(next.length);
  document.title = `${next.screen.taps.length || next.ready.length ? "▶ " : ""}${next.picture.title} · Lictor`;
  find("past", HTMLElement).hidden = true;
  showHeader(next.picture);
  draw(pieces, next.picture.pieces);
  drawMarks("orders", next.orders);
  showUnits(next.picture, next.ready);
  write("news", next.news);
  await showScreen(next.screen);
  camera.attendTo(next.screen.focus.map(centreOf));
}

/** @param {{ index: number } | "latest"} which */
async function showPast(which) {
  /** @type {Past} */
  const moment = await ask("moment", which);
  await fetchArt(moment.picture.pieces);
  past = moment;
  board.dataset.mode = "past";
  showHeader(moment.picture);
  draw(pieces, moment.picture.pieces);
  for (const id of ["orders", "marks"]) drawMarks(id, []);
  showUnits(moment.picture, []);
  showTaps({ taps: [], selection: state.screen.selection }, []);
  const title = `**Map ${moment.index + 1} of ${moment.count}**`;
  showSheet({ title, notes: moment.account, deadline: null, buttons: [], menus: [], facings: [] }, act);
  find("past", HTMLElement).hidden = false;
  Object.assign(slider, { max: moment.count - 1, value: moment.index });
}

/** @param {Action} action */
async function carryOut(action) {
  write("notice", []);
  if (past) await showState(state, []);
  if ("look" in action) {
    /** @type {Screen} */
    const next = action.look === "home" ? state.screen : await ask("screen", action.look);
    // A tap on nothing is answered with the first screen again.
    const isHome = next.title === state.screen.title;
    return showScreen(next, isHome ? undefined : action.look);
  }
  const number = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
  /** @type {Reply} */
  const reply = await ask("play", { number, seen: state.length, play: action.play });
  await showState(reply.state);
  write("notice", reply.notice ? [reply.notice] : []);
  if (reply.offers.length) showSheet({ ...screen, buttons: [...reply.offers, { label: "No", style: "plain", action: { look: "home" } }] }, act);
  return reply;
}

/** A button means what it showed, so it is dropped if the screen has changed under it. @param {Action} action */
function act(action) {
  const pressedOn = screen;
  skip();
  enqueue(async () => (screen === pressedOn || "look" in action) && carryOut(action));
}

/** @param {string} hex @param {string} [unit] */
function tap(hex, unit) {
  skip();
  enqueue(async () => {
    if (past) return;
    const lit = screen.taps.find((tap) => tap.hex === hex);
    await carryOut(lit?.action ?? { look: { tap: { selection: screen.selection, hex, unit } } });
  });
}

/** @param {string} unit */
function pickUp(unit) {
  skip();
  enqueue(async () => {
    const others = screen.selection.units.includes(unit) ? screen.selection.units.filter((it) => it !== unit) : [];
    await carryOut({ look: { select: { ...screen.selection, is_adding: false, units: [unit, ...others] } } });
  });
}

/** Somebody else has changed the battle. A selection outlasts that where it can. @param {string} tag */
async function catchUp(tag) {
  if (tag === state.tag) return;
  const [{ selection }, looking] = [screen, past];
  /** @type {State} */
  const next = await ask(`state?seen=${state.length}`);
  if (next.tag === state.tag) return;
  if (looking) return void (state = next);
  const wasSelecting = query && selection.units.length && selection.units.every((it) => next.ready.includes(it));
  await showState(next);
  if (wasSelecting) await carryOut({ look: { select: selection } });
}

function followControls() {
  const press = (/** @type {string} */ id, /** @type {() => Promise<unknown> | void} */ job) => {
    find(id, HTMLElement).onclick = () => (skip(), enqueue(job));
  };
  const toggle = (/** @type {string} */ look) => carryOut({ look: query === look ? "home" : look });
  const stepTo = (/** @type {number} */ index) => showPast({ index: Math.max(0, index) });
  press("threats", () => toggle("threats"));
  press("menu", () => toggle("menu"));
  press("account", () => (past ? showState(state, []) : showPast("latest")));
  press("earlier", () => stepTo((past?.index ?? 0) - 1));
  press("later", () => stepTo((past?.index ?? 0) + 1));
  press("now", () => showState(state, []));
  slider.onchange = () => ((index) => enqueue(() => stepTo(index)))(slider.valueAsNumber);
  find("type", HTMLElement).onclick = () => board.classList.toggle("typing") && typed.focus();
  find("typing", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    const line = typed.value;
    if (!line.trim()) return;
    skip();
    enqueue(async () => {
      const reply = await carryOut({ play: { typed: line } });
      if (reply && !reply.notice && typed.value === line) typed.value = "";
    });
  };
  addEventListener("keydown", ({ key }) => key === "Escape" && act({ look: "home" }));
  follow({ tap, pickUp, drop: tap });
}

async function open() {
  /** @type {[Ground, State]} */
  const [ground, first] = await Promise.all([ask("ground"), ask("state")]);
  if (first.report) return location.replace(first.report);
  board.hidden = false;
  find("battles", HTMLElement).hidden = !first.has_lobby;
  layOut(ground);
  showHeader(first.picture);
  camera.open(ground.extent);
  state = first;
  screen = first.screen;
  followControls();
  listen((tag) => enqueue(() => catchUp(tag)));

  // A player who comes back watches what they missed, from the last map that they saw.
  const seen = Math.max(remembered(), first.last_moved ?? 0);
  /** @type {Past | undefined} */
  const start = seen && seen < first.length ? await ask("moment", { before: seen }) : undefined;
  if (!start) return showState(first);
  await fetchArt(start.picture.pieces);
  draw(pieces, start.picture.pieces);
  await showState(await ask(`state?seen=${start.length}`));
}

enqueue(open);
