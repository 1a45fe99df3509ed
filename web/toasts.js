// Short messages that float over the page, so that nothing moves to make room for them.
import { button, create, find } from "./dom.js";
import { sentence } from "./format.js";

const MAX_TOASTS = 3;
const SHOWN_MS = 7000;

/**
 * @param {string} text
 * @param {{ tone?: "bad" | "alert", onClick?: () => void }} options
 */
export function toast(text, { tone, onClick } = {}) {
  const stack = find("#toasts");
  [...stack.children].find((each) => each.textContent === text)?.remove();
  const element = create("div", { className: `toast ${tone ?? ""}` });
  element.append(
    button(text, () => {
      element.remove();
      onClick?.();
    }),
  );
  stack.append(element);
  if (stack.children.length > MAX_TOASTS) stack.firstElementChild?.remove();
  setTimeout(() => element.remove(), SHOWN_MS);
  return element;
}

/** @param {Error} error */
export function complain(error) {
  return toast(sentence(error.message), { tone: "bad" });
}
