// Finding and making elements. Text is only ever set as text.

/** @type {<T extends Element>(id: string, kind: new () => T) => T} */
export const find = (id, kind) => {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`no #${id}`);
  return element;
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 */
export function makeSvg(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * A paragraph in the server's markup: `-# ` for small print, `**`, backticks, and `\` to escape.
 * @param {string} text
 */
export function paragraph(text) {
  const line = make("p", { className: text.startsWith("-# ") ? "small" : "" });
  /** @type {HTMLElement} */
  let open = line;
  for (const [token, escaped] of text.replace(/^-# /, "").matchAll(/\\(.)|\*\*|`|[^\\*`]+|./gs)) {
    const tag = token === "**" ? "strong" : token === "`" ? "code" : undefined;
    if (!tag) open.append(escaped ?? token);
    else if (open.localName === tag) open = open.parentElement ?? line;
    else open = open.appendChild(make(tag));
  }
  return line;
}
