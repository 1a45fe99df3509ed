// Small DOM helpers. Text only ever goes in as text nodes, so it is never taken for markup.

const DOWNLOAD_LIFE_MS = 60_000;

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {new () => T} [type]
 * @returns {T}
 */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`The page has no ${selector}`);
  return /** @type {T} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 */
export function button(label, onclick, properties = {}) {
  return create("button", { type: "button", onclick, ...properties }, label);
}

/**
 * Leaves unchanged text alone, so that a selection in it survives.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Gives a function that asks for one call of `draw`, however often it is used meanwhile. Nothing is
 * drawn while the tab is hidden.
 * @param {() => void} draw
 * @param {number} restMs the least time between two calls
 */
export function batched(draw, restMs = 0) {
  let requested = false;
  let lastMs = -Infinity;
  const run = () => {
    requested = false;
    lastMs = performance.now();
    draw();
  };
  return () => {
    if (requested) return;
    requested = true;
    const waitMs = lastMs + restMs - performance.now();
    if (waitMs > 0) setTimeout(() => requestAnimationFrame(run), waitMs);
    else requestAnimationFrame(run);
  };
}

/** @param {Event} event */
export function isTyping({ target }) {
  return target instanceof Element && target.matches("input, textarea, select");
}

/**
 * @param {string} name
 * @param {string} text
 */
export function saveText(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}
