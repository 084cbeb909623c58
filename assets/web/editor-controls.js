// The editor's buttons and boxes.

import { make } from "./dom.js";

/** In milliseconds: a long text is sent after this pause, so that a reload does not lose it. */
const PAUSE = 700;

/** @typedef {Node | string | false | undefined} Child */

/** @param {Child[]} children */
export const present = (children) => children.filter((child) => child !== false && child !== undefined);

/** @param {string} className @param {Child[]} children */
export const box = (className, ...children) => make("div", { className }, ...present(children));

/** @param {Child[]} children */
export const row = (...children) => box("row", ...children);

/** @param {string} text */
export const hint = (text) => make("p", { className: "small" }, text);

/** @param {string} label @param {() => unknown} onclick */
export const button = (label, onclick, className = "") => make("button", { className, onclick }, label);

/** @param {boolean} isOn @param {() => unknown} onclick @param {Child[]} children */
export const toggle = (isOn, onclick, ...children) =>
  make("button", { className: isOn ? "pressed" : "", ariaPressed: String(isOn), onclick }, ...present(children));

/** @param {string} label @param {Node} control */
export const labelled = (label, control, className = "") =>
  make("label", { className: `field ${className}` }, make("span", {}, label), control);

/** A handler must read its event's target, since `patch` hands it to an older element. @param {(value: string) => unknown} use */
const reading = (use) => (/** @type {Event} */ { target }) => use(/** @type {HTMLInputElement} */ (target).value);

/** @param {string} value @param {(value: string) => unknown} use @param {Partial<HTMLInputElement>} properties */
export const input = (value, use, properties = {}) =>
  make("input", { value, autocomplete: "off", onchange: reading(use), ...properties });

let timer = 0;

/** @param {string} value @param {(value: string) => unknown} use @param {Partial<HTMLTextAreaElement>} properties */
export function textArea(value, use, properties = {}) {
  const now = (/** @type {string} */ typed) => (clearTimeout(timer), use(typed));
  const soon = (/** @type {string} */ typed) => (clearTimeout(timer), (timer = setTimeout(now, PAUSE, typed)));
  return make("textarea", { value, rows: 4, onchange: reading(now), oninput: reading(soon), ...properties });
}

/** @param {string} value @param {string[][]} options Values and labels. @param {(value: string) => unknown} use */
export function menu(value, options, use) {
  const select = make("select", { onchange: reading(use) }, ...options.map(([value, label]) => make("option", { value }, label)));
  return Object.assign(select, { value });
}

/** Asks for a file, and gives it in base 64. @param {string} label @param {(file: string) => unknown} use */
export function fileButton(label, use) {
  /** One byte more than the server takes, so that the server says why. */
  const ENOUGH = 2 ** 20 + 1;
  return button(label, () => {
    const [chooser, reader] = [make("input", { type: "file" }), new FileReader()];
    reader.onload = () => use(String(reader.result).split(",")[1] ?? "");
    chooser.onchange = () => chooser.files?.[0] && reader.readAsDataURL(chooser.files[0].slice(0, ENOUGH));
    chooser.click();
  });
}

/**
 * Makes an element's children like these. It keeps those that it can, and so the focus, a press
 * that has begun, and whatever is being typed.
 * @param {Element} parent @param {Node[]} wanted
 */
export function patch(parent, wanted) {
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) return parent.append(next);
    const isAlike = old instanceof HTMLElement && next instanceof HTMLElement &&
      old.tagName === next.tagName && old.getAttribute("name") === next.getAttribute("name");
    if (!isAlike) return old.isEqualNode(next) || old.replaceWith(next);
    const isTyping = old === document.activeElement && old.matches("input:not([type=checkbox]), textarea");
    const state = next.matches("input, textarea, select") && !isTyping ? ["value", "checked"] : [];
    const properties = ["onclick", "onchange", "oninput", ...state].map((name) => [name, Reflect.get(next, name)]);
    for (const name of new Set([...old.getAttributeNames(), ...next.getAttributeNames()])) {
      const value = next.getAttribute(name);
      if (name === "style") old.style.cssText = next.style.cssText;
      else if (value === null) old.removeAttribute(name);
      else old.setAttribute(name, value);
    }
    patch(old, [...next.childNodes]);
    Object.assign(old, Object.fromEntries(properties));
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}
