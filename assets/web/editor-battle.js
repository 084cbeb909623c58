// The Battle tab: the title, the briefing and the special rules; and the file as text.

/** @import { Panel } from "./editor-types.js" */
import { box, button, hint, row, textArea } from "./editor-controls.js";
import { formOf, formsOf, look, replace, shown, valueOf } from "./editor-draft.js";
import { add, fieldsOf, heading, opening } from "./editor-forms.js";
import { showStart } from "./editor-start.js";

/** @returns {Panel} */
export function battlePanel() {
  const lists = shown.lists.filter(([list]) => !["labels", "defences"].includes(list.key));
  const rules = lists.flatMap(([list]) => formsOf(list)).map((form) =>
    button(`${form.title} ${valueOf(form, "stands") || valueOf(form, "at")}`.slice(0, 36), () => look(opening(form.part)), "rule"));
  return {
    nodes: [
      row(...rules, ...lists.map(([list, title]) => button(`+ ${title}`, () => add(list)))),
      fieldsOf(formOf({ key: "battle", index: 0 })),
      row(button("Edit as text", () => look({ open: "text" })), button("Start again", showStart)),
    ],
  };
}

/** @returns {Panel} */
export function textPanel() {
  const properties = { name: "file", className: "file", ariaLabel: "The file", spellcheck: false, autocapitalize: "off" };
  const problem = shown.problems[0];
  return {
    nodes: [
      heading("The file"),
      textArea(shown.text, (text) => replace(text, "file"), properties),
      problem && box("problem", hint(`Line ${problem.line ?? 1}: ${problem.cause}. ${problem.suggestion}`)),
    ],
  };
}
