// Small DOM helpers. Text only ever goes in through textContent, so it is never taken for markup.

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement}
 */
export function find(parent, selector) {
  const element = parent.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`The page has no ${selector}`);
  return element;
}

/** @param {string} selector of a template that holds one table row */
export function cloneRow(selector) {
  const template = /** @type {HTMLTemplateElement} */ (find(document, selector));
  return find(document.importNode(template.content, true), "tr");
}

/**
 * Leaves unchanged text alone, so that a selection in it survives.
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {string} text
 */
export function setText(parent, selector, text) {
  const element = find(parent, selector);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {HTMLElement} section
 * @param {number} count
 */
export function showCount(section, count) {
  setText(section, ".count", count ? String(count) : "");
  find(section, ".empty").hidden = count > 0;
}

/**
 * Gives a function that asks for one call of `draw` before the next frame, however often it is used.
 * @param {() => void} draw
 */
export function oncePerFrame(draw) {
  let requested = false;
  return () => {
    if (requested) return;
    requested = true;
    requestAnimationFrame(() => {
      requested = false;
      draw();
    });
  };
}
