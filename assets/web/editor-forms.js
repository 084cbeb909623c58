// A table of the file as a form. The server says which fields it has.

/** @import { Field, Form, List, Panel, Part } from "./editor-types.js" */
import { make } from "./dom.js";
import { box, button, hint, input, labelled, menu, row, textArea, toggle } from "./editor-controls.js";
import { edit, formOf, isSame, look, shown, view } from "./editor-draft.js";

const HINTS = {
  hexes: "Tap a hex, or drag across a block. Repeat to remove.",
  stands: "Tap stands, or drag across several.",
};
/** These go only with the battle, or with their stands. */
const PERMANENT = ["battle", "board", "army", "group", "general"];

/** @param {Field} field @returns {field is Field & { control: keyof HINTS }} */
const isOnMap = (field) => field.control in HINTS;

/** Opens a form, ready for the first thing that it lacks on the map. @param {Part | null | undefined} part */
export function opening(part) {
  const fields = part?.key === "army" ? [] : formOf(part)?.fields.filter(isOnMap);
  const isWanted = part?.key !== "battle" && fields?.every((field) => !field.value);
  return { open: part ?? undefined, picking: isWanted ? fields?.[0]?.key : undefined, selected: [] };
}

/** @param {List} list @param {string[]} ids */
export const add = (list, ids = []) => edit({ add: { list, ids } }, ({ added }) => opening(added));

/** @param {Part} part @param {Field} field */
export function control(part, field) {
  const { key, label, value } = field;
  const name = JSON.stringify([part, key]);
  const set = (/** @type {string} */ value) => edit({ set: { part, key, value } }, undefined, field.control === "paragraphs" ? name : undefined);
  switch (field.control) {
    case "paragraphs":
      return labelled(label, textArea(value, set, { name }), "wide");
    case "flag": {
      const checked = (field.options ? ["true", "yes"] : ["false", "no"]).includes(value.toLowerCase());
      return make("label", { className: "flag" }, make("input", { type: "checkbox", name, checked, onchange: () => set(checked ? "" : String(field.options)) }), label);
    }
    case "one_of": {
      const isListed = !value || field.options.some(([word]) => word === value);
      return labelled(label, menu(value, [["", "—"], ...field.options, ...(isListed ? [] : [[value, value]])], set));
    }
    case "any_of": {
      const chosen = value.toUpperCase().split(/[ ,;]+/).map((word) => word[0]);
      const flip = (/** @type {string} */ word) => set(field.options.filter((it) => chosen.includes(it) !== (it === word)).join(", "));
      return box("field wide", make("span", {}, label), box("row even", ...field.options.map((it) => toggle(chosen.includes(it), () => flip(it), it))));
    }
    case "hexes": case "stands": {
      const isPicking = view.picking === key && typeof view.open === "object" && isSame(view.open, part);
      const pick = toggle(isPicking, () => look({ open: part, picking: isPicking ? undefined : key }), "Pick on the map");
      return box("field wide", make("span", {}, isPicking ? HINTS[field.control] : label), row(input(value, set, { name, ariaLabel: label }), pick));
    }
    default:
      return labelled(label, input(value, set, { name }), key === "title" || label.length > 26 ? "wide" : "");
  }
}

/** @param {Form | undefined} form */
export const fieldsOf = (form) => form && box("fields", ...form.fields.map((field) => control(form.part, field)));

/** @param {string} title @param {(Node | false)[]} buttons */
export const heading = (title, ...buttons) =>
  row(make("h2", {}, title), ...buttons, button("Done", () => look({ open: undefined, picking: undefined, selected: [] }), "main"));

/** @param {Form} form @returns {Panel} */
export function formPanel(form) {
  const { part, fields } = form;
  const remove = () => edit({ remove: { part } }, () => ({ open: undefined, picking: undefined, tool: undefined }));
  const key = fields.find((field) => field.key === view.picking)?.key;
  const apply = (/** @type {string[]} */ hexes) => edit({ pick: { part, key, from: hexes[0], to: hexes.at(-1) } });
  const isNew = fields.some((field) => field.key === key && !field.value);
  const problems = isNew ? [] : shown.problems.filter((problem) => isSame(problem.part, part));
  return {
    nodes: [
      heading(form.title, !PERMANENT.includes(part.key) && button("Remove", remove)),
      fieldsOf(form),
      ...problems.map(({ cause, suggestion }) => box("problem", hint(`${cause}. ${suggestion}`))),
    ],
    brush: key ? { shape: "block", apply } : undefined,
    picked: part.key === "army" && !key ? [] : fields.flatMap((field) => field.hexes),
  };
}
