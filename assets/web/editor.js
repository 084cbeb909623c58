// The scenario editor. It holds no rule: it sends the file and an edit, and draws what comes back.

/** @import { Panel, View } from "./editor-types.js" */
import { find, make } from "./dom.js";
import { armiesPanel, listChoices } from "./editor-armies.js";
import { battlePanel, textPanel } from "./editor-battle.js";
import { patch, toggle } from "./editor-controls.js";
import { events, fail, formOf, goBack, load, look, notify, setup, shown, versions, view } from "./editor-draft.js";
import { formPanel, heading } from "./editor-forms.js";
import { groundPanel } from "./editor-ground.js";
import { showMap } from "./editor-map.js";
import { playPanel, saveButton } from "./editor-play.js";
import { begin, showStart } from "./editor-start.js";

const TABS = { Ground: groundPanel, Armies: armiesPanel, Battle: battlePanel, Play: playPanel };
const AT_REST = { open: undefined, picking: undefined, tool: undefined, selected: [] };

const sheet = find("panel", HTMLElement);

/** @returns {Panel} */
function panel() {
  // A file with no forms is not TOML.
  if (view.open === "text" || shown.forms.length < 2) return (view.open = "text"), textPanel();
  if (view.open === "list") return { nodes: [heading("Replace this army"), ...listChoices()] };
  const form = formOf(view.open);
  return form ? formPanel(form) : TABS[view.tab]();
}

/** @param {View["tab"]} tab */
function tabButton(tab) {
  const count = tab === "Play" && shown.problems.length;
  const badge = count ? make("b", { ariaLabel: `${count} problems` }, String(count)) : undefined;
  return toggle(tab === view.tab, () => (notify(), look({ ...AT_REST, tab })), tab, badge);
}

function show() {
  const { nodes, brush, picked = [] } = panel();
  const page = JSON.stringify([view.tab, view.open, view.army, view.selected.length > 0]);
  if (sheet.dataset.page !== page) Object.assign(sheet, { scrollTop: 0 }).dataset.page = page;
  patch(sheet, nodes.filter((node) => node instanceof Node));
  const tabs = /** @type {View["tab"][]} */ (Object.keys(TABS)).map(tabButton);
  patch(find("tabs", HTMLElement), [...tabs, saveButton() ?? []].flat());
  showMap(brush, picked);
  document.title = `${shown.title} · Lictor`;
  find("title", HTMLElement).textContent = shown.title;
  find("warning", HTMLElement).textContent = shown.problems.find((problem) => problem.hexes.length)?.cause ?? "";
  find("undo", HTMLButtonElement).disabled = !versions.undo.length;
  find("redo", HTMLButtonElement).disabled = !versions.redo.length;
}

events.addEventListener("change", show);
find("undo", HTMLElement).onclick = () => goBack("undo");
find("redo", HTMLElement).onclick = () => goBack("redo");
addEventListener("hashchange", () => location.reload());
addEventListener("keydown", (event) => {
  if (!shown || (event.target instanceof Element && event.target.matches("input, textarea"))) return;
  if (event.key === "Escape") look(AT_REST);
  else if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z") goBack(event.shiftKey ? "redo" : "undo");
});

await load().then(() => (setup.text === null ? showStart() : begin(setup.text)), fail);
