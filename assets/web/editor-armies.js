// The Armies tab.

/** @import { Panel, Unit } from "./editor-types.js" */
import { make } from "./dom.js";
import { box, button, fileButton, hint, labelled, menu, row, textArea, toggle } from "./editor-controls.js";
import { SIDES, armyName, edit, formOf, formsOf, isSame, look, shown, valueOf, view } from "./editor-draft.js";
import { add, control, fieldsOf, heading, opening } from "./editor-forms.js";

const FACINGS = ["N", "NE", "SE", "S", "SW", "NW"];

let pasted = "";

const ownUnits = () => shown.units.filter((unit) => unit.army === view.army);
const selection = () => view.selected.flatMap((id) => shown.units.find((unit) => unit.id === id) ?? []);

/** @param {Unit[]} units */
const select = (units) => look({ selected: units.map((unit) => unit.id), tool: undefined });

/** A tap on a unit selects it as well, and a tap elsewhere moves what is selected. @param {string} hex @param {string} [id] */
export function tap(hex, id) {
  const here = shown.units.filter((unit) => unit.hex === hex);
  const [unit, last] = [here.find((it) => it.id === id) ?? here.find((it) => !it.is_general) ?? here[0], selection().at(-1)];
  if (!unit) return last && edit({ move: { ids: view.selected, from: last.hex, to: hex } }, () => ({ selected: [] }));
  const others = unit.army === view.army ? view.selected.filter((it) => it !== unit.id) : [];
  const selected = view.selected.includes(unit.id) ? others : [...others, unit.id];
  look({ tab: "Armies", army: unit.army, selected, open: undefined, tool: undefined });
}

/** @param {string} id */
export const movingWith = (id) => (view.selected.includes(id) ? view.selected : [id]);

/** @param {unknown} list */
const bring = (list) => edit({ bring: { army: view.army, list } }, () => ({ open: undefined, tool: undefined }));

const newTroops = () => button("+ New troops", () => add({ key: "troops", army: view.army }));

export function listChoices() {
  const typed = textArea(pasted, (text) => (pasted = text), { name: "list", rows: 2, placeholder: shown.example_list, spellcheck: false });
  return [
    row(...shown.armies.map(([id, title]) => button(title, () => bring({ built_in: id })))),
    labelled("Or paste your own list", typed),
    row(button("Read this list", () => bring({ text: pasted })), fileButton("Open a list…", (file) => bring({ file }))),
  ];
}

/** @param {Unit[]} units @returns {Panel} */
function selectionPanel(units) {
  const stands = units.filter((unit) => !unit.is_general);
  const title = units.length === 1 ? units[0].name : units.map((unit) => unit.id).join(" ");
  if (!stands.length) return { nodes: [heading(title), units.length === 1 && fieldsOf(formOf(units[0].part))] };
  const ids = stands.map((unit) => unit.id);
  const arrows = FACINGS.map((facing, index) => {
    const arrow = make("span", { className: "arrow", ariaHidden: "true" }, "▲");
    arrow.style.rotate = `${60 * index}deg`;
    return make("button", { ariaLabel: `Face ${facing}`, onclick: () => edit({ turn: { ids, facing } }) }, arrow, make("small", {}, facing));
  });
  const groups = formsOf({ key: "group", army: view.army });
  const group = stands.every((unit) => unit.group === stands[0].group) ? groups[stands[0].group] : undefined;
  const options = [...groups.map((form, index) => [String(index), valueOf(form, "name")]), ["new", "A new group"]];
  const regroup = (/** @type {string} */ to) => edit({ regroup: { ids, group: to === "new" ? null : Number(to) } });
  const secrets = shown.lists.filter(([list]) => ["ambush", "arrival"].includes(list.key)).map(([list, title]) => {
    const old = formsOf(list).find((form) => form.fields.some((it) => it.key === "stands" && it.hexes.includes(stands[0].hex)));
    return toggle(Boolean(old), () => (old ? look(opening(old.part)) : add(list, ids)), title);
  });
  return {
    nodes: [
      heading(title, button("Remove", () => edit({ remove_stands: { ids } }, () => ({ selected: [] })))),
      box("row even", ...arrows),
      box("fields", labelled("Group", menu(String(group?.part.index), options, regroup)),
        group && control(group.part, { ...group.fields[0], label: "Its name" })),
      row(...secrets, stands.length === 1 && button("Edit these troops", () => look(opening(stands[0].part)))),
      hint("Tap more stands to select them too. Drag them, or tap where they go."),
    ],
  };
}

/** @returns {Panel} */
export function armiesPanel() {
  if (view.selected.length) return selectionPanel(selection());
  const { army, tool } = view;
  const sides = box("row even armies", ...SIDES.map((side, index) =>
    Object.assign(toggle(side === army, () => look({ army: side, tool: undefined }), armyName(index)), { className: side })));
  const [lines, units] = [formsOf({ key: "troops", army }), ownUnits()];
  if (!lines.length) return { nodes: [sides, hint("Choose an army list."), ...listChoices(), row(newTroops())] };
  const line = typeof tool === "number" ? lines[tool] : undefined;
  const troops = lines.map((form, index) => {
    const count = units.filter((unit) => isSame(unit.part, form.part)).length;
    return toggle(form === line, () => look({ tool: form === line ? undefined : index }), `${valueOf(form, "name")} `, make("small", {}, `×${count}`));
  });
  const groups = formsOf({ key: "group", army }).map((form, index) =>
    button(valueOf(form, "name"), () => select(units.filter((unit) => unit.group === index))));
  return {
    nodes: [
      sides,
      row(button("Name and zone", () => look(opening({ key: "army", index: SIDES.indexOf(army) }))),
        button("Another list", () => look({ open: "list" })),
        units.length > 0 && button("Select all", () => select(units))),
      hint(line ? `Tap hexes to add ${valueOf(line, "name")}.` : "Drag or tap a stand. To add more, choose their troops:"),
      row(...troops, line ? button("Edit these troops", () => look(opening(line.part))) : newTroops()),
      groups.length > 1 && row(hint("Select a group"), ...groups),
    ],
    brush: line && { shape: "area", leavesUnits: true, apply: (hexes) => edit({ place: { army, troops: tool, hexes } }) },
  };
}
