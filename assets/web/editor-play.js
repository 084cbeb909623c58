// The Play tab: the problems, or else playing and testing; and keeping the file.

/** @import { Balance, Panel, Problem } from "./editor-types.js" */
import { bringIntoSight } from "./camera.js";
import { make, paragraph } from "./dom.js";
import { box, button, hint, input, labelled, menu, row } from "./editor-controls.js";
import { SIDES, armyName, enqueue, fail, formOf, formsOf, look, notify, setup, shown } from "./editor-draft.js";
import { opening } from "./editor-forms.js";
import { centreOf, isOnField } from "./grid.js";
import { ask, askForEvents } from "./server.js";

/** Fewer battles than this say nothing about the balance. */
const FEWEST = 10;

let opponent = "tribune";
/** @type {string | undefined} */
let keptName;
/** The last test of balance, and the text that it was of. @type {{ text: string, results?: Balance, stop?: AbortController } | undefined} */
let test;

/** An army with no troops has several problems, and one remedy. @param {Problem} problem */
function sideWithoutTroops({ part }) {
  const army = part?.key === "army" ? SIDES[part.index] : undefined;
  return army && !formsOf({ key: "group", army }).length ? army : undefined;
}

/** @param {Problem} problem */
function goTo(problem) {
  const { part, hexes } = problem;
  const [army, unit] = [sideWithoutTroops(problem), shown.units.find((it) => hexes.includes(it.hex) && it.is_general === (part?.key === "general"))];
  bringIntoSight(hexes.filter(isOnField).map(centreOf));
  if (army) look({ tab: "Armies", army });
  else if (unit && isOnField(unit.hex) && part?.key === "stands") look({ tab: "Armies", army: unit.army, selected: [unit.id] });
  else look(formOf(part)?.fields.length ? opening(part) : { open: "text" });
}

/** @param {Problem} problem */
function problemButton(problem) {
  const { part, cause, suggestion } = problem;
  const whose = part?.key === "army" ? `${armyName(part.index)}: ` : "";
  const advice = sideWithoutTroops(problem) ? "Give it stands, under Armies." : suggestion;
  return make("button", { className: "problem", onclick: () => goTo(problem) }, make("b", {}, whose + cause), make("small", {}, advice));
}

/** @param {string} side */
const play = (side) => enqueue(async () => {
  location.assign(`./${await ask("play", { text: shown.text, side, computer: opponent || null })}`);
});

async function testBalance() {
  const stop = new AbortController();
  /** @type {NonNullable<typeof test>} */
  const own = (test = { text: shown.text, stop });
  notify();
  look();
  const heard = (/** @type {string} */ data) => {
    own.results = JSON.parse(data);
    if (own.text === shown.text) look();
    else stop.abort();
  };
  await askForEvents("balance", { text: own.text }, heard, stop.signal).catch(fail);
  own.stop = undefined;
  look();
}

/** A lead of less than twice its standard deviation may well be luck. @param {Balance} results */
function verdict({ wins: [first, second], battles }) {
  if (battles < FEWEST) return "Too few battles to tell.";
  if (first + second < battles / 2) return "Most battles are drawn. Add an objective, or more rounds.";
  return Math.abs(first - second) <= 2 * Math.sqrt(first + second) ? "Neither side has a clear advantage." : `The advantage is with ${armyName(Number(second > first))}.`;
}

function balanceNodes() {
  const { results, stop } = test?.text === shown.text ? test : {};
  const start = stop ? button("Stop the test", () => stop.abort()) : button("Test the balance", testBalance);
  const progress = stop && make("progress", { value: results?.progress ?? 0, ariaLabel: "Progress" });
  if (!results?.battles) return [row(start), progress];
  const { wins, draws, battles, rounds } = results;
  const shares = Object.entries({ first: wins[0], draws, second: wins[1] }).map(([className, count]) => {
    const share = box(className);
    share.style.flex = String(count);
    return share;
  });
  const counts = `${armyName(0)} ${wins[0]}, ${armyName(1)} ${wins[1]}, drawn ${draws}. About ${Math.round(rounds / battles)} rounds. `;
  return [row(start), progress, box("shares", ...shares), make("p", { id: "balance" }, counts, stop ? "" : make("b", {}, verdict(results)))];
}

function playNodes() {
  const opponents = [...setup.strengths.map(([skill, name]) => [skill, `Against the computer: ${name}`]), ["", "Both sides myself"]];
  return [
    Object.assign(menu(opponent, opponents, (skill) => (opponent = skill)), { ariaLabel: "Your opponent" }),
    box("row even armies", ...SIDES.map((side, index) => button(`Play ${armyName(index)}`, () => play(side), side))),
    setup.is_hosted && hint("The battle is also posted in the channel."),
    ...balanceNodes(),
  ];
}

const download = () => enqueue(() => {
  const name = setup.file?.[0] ?? `${shown.title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "scenario"}.toml`;
  const href = URL.createObjectURL(new Blob([shown.text], { type: "application/toml" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

/** @param {[string, string | null]} file */
const save = (file) => enqueue(async () => {
  await ask("save", { text: shown.text });
  file[1] = shown.text;
  look();
});

const keep = () => enqueue(async () => {
  const name = await ask("keep", { text: shown.text, name: keptName ?? shown.title });
  notify(paragraph(`Kept. Play it with \`/battle new scenario:${name}\`.`));
});

/** The file's own button, if `lictor edit` was given a file. */
export function saveButton() {
  const { file } = setup;
  const isSaved = file?.[1] === shown.text;
  return file ? Object.assign(button(isSaved ? "Saved" : "Save", () => save(file)), { title: file[0] }) : undefined;
}

/** @returns {Panel} */
export function playPanel() {
  const isValid = !shown.problems.length;
  const name = labelled("Name on this server", input(keptName ?? shown.title, (typed) => (keptName = typed), { name: "kept" }));
  return {
    nodes: [
      ...(isValid ? playNodes() : shown.problems.map(problemButton)),
      setup.can_keep && isValid && box("fields", name, button("Keep on the server", keep)),
      row(button("Download the file", download)),
    ],
  };
}
