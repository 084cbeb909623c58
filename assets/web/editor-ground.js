// The Ground tab.

/** @import { Brush, Panel, Swatch } from "./editor-types.js" */
import { parse } from "./art.js";
import { make, makeSvg } from "./dom.js";
import { box, button, hint, input, labelled, row, toggle } from "./editor-controls.js";
import { edit, formsOf, look, setup, shown, valueOf, view } from "./editor-draft.js";
import { add, opening } from "./editor-forms.js";

const DEFENCES = "defences";
const LINES = ["stream", "river", "road"];
const HEXSIDES = ["W", "NW", "NE", "E", "SE", "SW"];

let sides = ["NW", "NE"];

/** @param {string} name @param {Element} art */
function brushButton(name, art) {
  const picture = makeSvg("svg", { viewBox: "-56 -35 112 70", "aria-hidden": "true" });
  picture.append(art);
  return toggle(view.tool === name, () => look({ tool: view.tool === name ? undefined : name }), picture, make("span", {}, name));
}

const palisade = () => makeSvg("path", { d: "M-38 14L0-10L38 14M-28 7l-7-11M-12-3l-7-11M12-3l7-11M28 7l7-11", fill: "none", stroke: "#5e4022", "stroke-width": 6 });

/** @param {string} side */
const sideButton = (side) => toggle(sides.includes(side), () => {
  sides = HEXSIDES.filter((it) => sides.includes(it) !== (it === side));
  look();
}, side);

/** @param {Swatch | undefined} swatch @returns {Brush | undefined} */
function brushFor(swatch) {
  if (view.tool === DEFENCES) return { shape: "line", apply: (hexes) => edit({ defend: { sides, hexes } }) };
  return swatch && { shape: LINES.includes(swatch.name) ? "line" : "area", apply: (hexes) => edit({ paint: { brush: swatch.brush, hexes } }) };
}

/** @param {"columns" | "rows"} key @param {string} label */
function sizeBox(key, label) {
  const size = { columns: shown.ground?.rows[0].length, rows: shown.ground?.rows.length };
  const resize = (/** @type {string} */ typed) => edit({ resize: { [key]: Math.max(0, Math.min(parseInt(typed) || 0, 99)) } });
  return labelled(label, input(String(size[key]), resize, { name: key, type: "number" }));
}

/** @returns {Panel} */
export function groundPanel() {
  const brush = brushFor(setup.brushes.find((swatch) => swatch.name === view.tool));
  const hasDefences = shown.lists.some(([list]) => list.key === DEFENCES);
  const names = formsOf({ key: "labels" }).map((form) => button(valueOf(form, "name") || "…", () => look(opening(form.part))));
  const help = matchMedia("(pointer: coarse)").matches ? "Two fingers move the map." : "The right button moves the map.";
  return {
    nodes: [
      view.tool === DEFENCES ? box("row even", ...HEXSIDES.map(sideButton)) : hint(brush ? `Draw on the map. ${help}` : "Choose a kind of ground, and draw on the map."),
      box("brushes", ...setup.brushes.map(({ name, svg }) => brushButton(name, parse(svg))), hasDefences && brushButton(DEFENCES, palisade())),
      row(...names, button("+ Place name", () => add({ key: "labels" })),
        button("Generate ground", () => edit({ generate: { number: Math.floor(Math.random() * 10_000) } }))),
      box("fields", sizeBox("columns", "Columns"), sizeBox("rows", "Rows")),
    ],
    brush,
  };
}
