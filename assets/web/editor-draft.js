// The file that is being edited, its earlier versions, and what the author is doing with it.

/** @import { Form, List, Part, Setup, Shown, View } from "./editor-types.js" */
import { fetchArt } from "./art.js";
import { find, make, paragraph } from "./dom.js";
import { Refusal, ask } from "./server.js";

const MAX_VERSIONS = 100;
/** Of the versions that outlast a reload. A browser stores only a few megabytes. */
const MAX_STORED = 20;
const STORAGE_KEY = `versions ${location.hash.slice(1, 7)}`;

/** @type {Setup} */
export let setup;
/** @type {Shown} */
export let shown;
/** @type {View} */
export const view = { tab: "Ground", army: "first", selected: [] };
/** @type {{ undo: string[], redo: string[] }} */
export const versions = { undo: [], redo: [] };
/** It fires "change" when there is something new to draw. */
export const events = new EventTarget();

/** @param {Partial<View>} change */
export function look(change = {}) {
  Object.assign(view, change);
  events.dispatchEvent(new Event("change"));
}

/** @param {(Node | string)[]} lines */
export const notify = (...lines) =>
  find("notice", HTMLElement).replaceChildren(...lines.map((line) => (line instanceof Node ? line : make("p", {}, line))));

/** @param {unknown} error */
export function fail(error) {
  if (!(error instanceof Refusal)) return reportError(error);
  if (error.status === 401 || !setup) document.body.replaceChildren(make("p", { className: "refusal", role: "alert" }, error.message));
  // Only a refusal about a name has markup.
  else notify(error.message.includes("`") ? paragraph(error.message) : error.message);
}

let queue = Promise.resolve();
let jobs = 0;

/** Jobs run one at a time, so that each edit is made to the text that the last one gave. @param {() => unknown} job */
export function enqueue(job) {
  const board = find("board", HTMLElement);
  board.ariaBusy = String(++jobs > 0);
  queue = queue.then(job).then(undefined, fail).then(() => void (board.ariaBusy = String(--jobs > 0)));
  return queue;
}

/** @param {string} text @param {unknown} [edit] */
async function send(text, edit) {
  /** @type {Shown} */
  const next = await ask("edit", { text, edit, ground: shown?.ground_tag });
  await fetchArt(next.pieces);
  shown = { ...next, ground: next.ground ?? shown.ground };
  view.selected = view.selected.filter((id) => next.units.some((unit) => unit.id === id));
  notify(...next.warnings);
}

function storeVersions() {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(versions.undo.slice(-MAX_STORED)));
  } catch {
    // The server has the latest text, so only Undo is shorter after a reload.
  }
}

/** The box that the last change was typed into. @type {string | undefined} */
let typing;

/**
 * @param {() => Promise<void>} job
 * @param {string} [box] Changes that are typed into one box are undone together.
 */
const change = (job, box) => enqueue(async () => {
  const before = shown?.text;
  try {
    await job();
    if (before === undefined || before === shown.text) return;
    if (!box || box !== typing) versions.undo = [...versions.undo.slice(-MAX_VERSIONS), before];
    [versions.redo, typing] = [[], box];
    storeVersions();
  } finally {
    if (shown) look();
  }
});

/** @param {unknown} what @param {(shown: Shown) => Partial<View>} [then] @param {string} [box] */
export const edit = (what, then, box) => change(async () => {
  await send(shown.text, what);
  Object.assign(view, then?.(shown));
}, box);

/** @param {string} text @param {string} [box] */
export const replace = (text, box) => change(() => send(text), box);

/** @param {"undo" | "redo"} way */
export const goBack = (way) => enqueue(async () => {
  const [text, before] = [versions[way].at(-1), shown.text];
  if (text === undefined) return;
  await send(text);
  versions[way].pop();
  versions[way === "undo" ? "redo" : "undo"].push(before);
  typing = undefined;
  storeVersions();
  look();
});

export async function load() {
  setup = await ask("setup");
  try {
    versions.undo = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]");
  } catch {
    // Storage is turned off.
  }
}

/** @param {List} a @param {List} b */
const isSameList = (a, b) => a.key === b.key && a.army === b.army && a.group === b.group;

/** @param {Part | null | undefined} a @param {Part} b */
export const isSame = (a, b) => Boolean(a && isSameList(a, b) && a.index === b.index);

/** @param {List} list */
export const formsOf = (list) => shown.forms.filter((form) => isSameList(form.part, list));

/** @param {Part | null | undefined} part */
export const formOf = (part) => shown.forms.find((form) => isSame(part, form.part));

/** @param {Form | undefined} form @param {string} key */
export const valueOf = (form, key) => form?.fields.find((field) => field.key === key)?.value ?? "";

export const SIDES = /** @type {const} */ (["first", "second"]);

/** @param {number} index */
export const armyName = (index) => valueOf(formOf({ key: "army", index }), "name") || `Army ${index + 1}`;
