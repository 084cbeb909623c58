// The words and the buttons around the map.

/** @import { Action, Button, Picture, Screen } from "./types.js" */
import { find, make, paragraph } from "./dom.js";

/** @param {string} id @param {string[]} lines */
export function write(id, lines) {
  const element = find(id, HTMLElement);
  // A screen reader would read unchanged words again.
  if (element.dataset.shown === JSON.stringify(lines)) return;
  element.dataset.shown = JSON.stringify(lines);
  element.replaceChildren(...lines.map(paragraph));
}

/** @param {Picture} picture */
export function showHeader({ title, round, armies }) {
  find("title", HTMLElement).textContent = title;
  find("round", HTMLElement).textContent = round;
  const bars = armies.map(({ name, player, standing, left, total }) =>
    make("div", { title: player },
      make("b", {}, name),
      make("span", {}, standing),
      make("progress", { max: total || 1, value: left, ariaHidden: "true" }),
      make("small", {}, player)));
  find("armies", HTMLElement).replaceChildren(...bars);
}

/** @param {Button} button @param {(action: Action) => void} act */
function button({ label, style, action }, act) {
  const element = make("button", { className: style }, label);
  element.ariaPressed = style === "pressed" ? "true" : null;
  // The second half of a double tap on Confirm must not end the activation.
  element.onclick = ({ detail }) => (style === "final" && detail > 1) || act(action);
  return element;
}

/** @param {Screen["menus"][number]} menu @param {(action: Action) => void} act */
function menu({ label, items }, act) {
  const options = items.map((item) => make("option", {}, item.label));
  const select = make("select", { ariaLabel: label }, make("option", { disabled: true, selected: true }, label), ...options);
  select.onchange = () => act(items[select.selectedIndex - 1].action);
  return select;
}

/**
 * @param {Pick<Screen, "title" | "notes" | "deadline" | "buttons" | "menus" | "facings">} screen
 * @param {(action: Action) => void} act
 */
export function showSheet({ title, notes, deadline, buttons, menus, facings }, act) {
  const due = deadline && new Date(1000 * deadline).toLocaleString([], { weekday: "short", hour: "numeric", minute: "2-digit" });
  write("question", [title]);
  write("notes", due ? [...notes, `-# Time is up: ${due}.`] : notes);
  find("words", HTMLElement).scrollTop = 0;

  const hadFocus = document.activeElement?.closest("#buttons, #facings") ? document.activeElement.textContent : null;
  const arrows = facings.map((facing, index) => {
    const arrow = make("span", { ariaHidden: "true" }, "▲");
    arrow.style.rotate = `${60 * index}deg`;
    const element = Object.assign(button(facing, act), { ariaLabel: facing.label, title: facing.label });
    element.replaceChildren(arrow, make("small", {}, facing.label.split(" ")[1]));
    return element;
  });
  const controls = [...menus.map((it) => menu(it, act)), ...buttons.map((it) => button(it, act))];
  find("facings", HTMLElement).replaceChildren(...arrows);
  find("buttons", HTMLElement).replaceChildren(...controls);
  if (hadFocus === null) return;
  const same = [...arrows, ...controls].find((it) => it.textContent === hadFocus);
  (same ?? controls.find((it) => it.className === "main") ?? find("words", HTMLElement)).focus({ preventScroll: true });
}
