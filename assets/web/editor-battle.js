// The Battle tab: the title, the briefing and the special rules; and the file as text.

/** @import { Panel } from "./editor-types.js" */
import { find } from "./dom.js";
import { button, row, textArea } from "./editor-controls.js";
import { formOf, formsOf, look, replace, shown, valueOf } from "./editor-draft.js";
import { add, fieldsOf, heading, opening } from "./editor-forms.js";
import { showStart } from "./editor-start.js";

/** @returns {Panel} */
export function battlePanel() {
  const lists = shown.lists.filter(([list]) => !["labels", "defences"].includes(list.key));
  const rules = lists.flatMap(([list]) => formsOf(list)).map((form) =>
    button(`${form.title} ${valueOf(form, "stands") || valueOf(form, "at")}`.slice(0, 36), () => look(opening(form.part))));
  return {
    nodes: [
      row(...rules, ...lists.map(([list, title]) => button(`+ ${title}`, () => add(list)))),
      fieldsOf(formOf({ key: "battle", index: 0 })),
      row(button("Edit as text", () => look({ open: "text" })), button("Start again", showStart)),
    ],
  };
}

/** @param {number} number */
function selectLine(number) {
  const file = find("file", HTMLTextAreaElement);
  const lines = file.value.split("\n");
  const end = lines.slice(0, number).join("\n").length;
  file.focus();
  file.setSelectionRange(end - (lines[number - 1]?.length ?? 0), end);
  file.scrollTop = (file.scrollHeight * (number - 2)) / lines.length;
}

/** @returns {Panel} */
export function textPanel() {
  const properties = { id: "file", name: "file", className: "file", ariaLabel: "The file", spellcheck: false, autocapitalize: "off" };
  const problem = shown.problems[0];
  return {
    nodes: [
      heading("The file"),
      textArea(shown.text, (text) => replace(text, "file"), properties),
      problem && button(`Line ${problem.line ?? 1}: ${problem.cause}. ${problem.suggestion}`, () => selectLine(problem.line ?? 1), "problem"),
    ],
  };
}
