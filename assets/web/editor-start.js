// The first page: what to begin a battle from.

import { find, make } from "./dom.js";
import { button, fileButton, row } from "./editor-controls.js";
import { look, replace, setup, shown } from "./editor-draft.js";
import { ask } from "./server.js";

const page = find("lobby", HTMLElement);
const notice = make("p", { role: "alert" });

/** @param {boolean} isStart */
export function turnPage(isStart) {
  page.hidden = !isStart;
  find("board", HTMLElement).hidden = isStart;
}

/** @param {string} text */
export async function begin(text) {
  turnPage(false);
  await replace(text);
  if (shown) look({ tab: "Ground", open: undefined, tool: undefined, selected: [] });
}

/** @param {unknown} start */
const from = (start) => ask("start", start).then(begin, (error) => (notice.textContent = error.message));

/** @param {string} title @param {HTMLElement[]} buttons */
const section = (title, buttons) => (buttons.length ? [make("h2", {}, title), row(...buttons)] : []);

export function showStart() {
  const cards = setup.rules.map(([rules, name]) => make("article", { ariaLabel: name },
    make("h3", {}, name),
    make("div", {}, button("Blank board", () => from({ blank: rules }), "main"), button("Generated board", () => from({ generated: rules })))));
  page.replaceChildren(
    make("header", {}, make("h1", {}, "Your own battle"), make("p", {}, "Paint the ground, bring in two armies, and play.")),
    notice,
    ...section("Continue", [
      ...(shown ? [button(shown.title || "This battle", () => turnPage(false), "main")] : []),
      ...setup.earlier.map(([number, title]) => button(title || "No title", () => from({ earlier: number }))),
    ]),
    make("h2", {}, "Start from nothing"),
    make("section", {}, ...cards),
    ...section("Change one of your own", [
      ...setup.kept.map(([name, title]) => button(title, () => from({ kept: name }))),
      fileButton("Open a file…", (file) => from({ file })),
    ]),
    ...setup.rules.flatMap(([rules, name]) => section(`Change a battle for ${name}`,
      setup.built_in.filter((it) => it[2] === rules).map(([id, title]) => button(title, () => from({ built_in: id }))))));
  turnPage(true);
}
