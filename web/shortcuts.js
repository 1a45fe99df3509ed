// Keys that work anywhere outside a text field.
import { find, isTyping } from "./dom.js";
import { view } from "./view.js";

/** @import { Key } from "./keying/key.js" */

/** The button that each key presses. */
const BUTTONS = new Map([
  ["+", "#zoom-in"],
  ["=", "#zoom-in"],
  ["-", "#zoom-out"],
  ["0", "#zoom-all"],
  ["z", "#station-zoom"],
  ["l", "#listen"],
  ["?", "#help-button"],
  ["Escape", "#station-close"],
]);

/** @param {Key} key */
export function setUpShortcuts(key) {
  find("#help-button").addEventListener("click", () => {
    find("#help", HTMLDialogElement).showModal();
  });
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  }
  addEventListener("keydown", (event) => {
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    const taken = event.defaultPrevented || document.querySelector("dialog[open]");
    if (modified || taken || isTyping(event)) return;
    // For the holder of the key, Escape only stops the transmitter.
    if (event.key === "Escape" && key.held) return;
    const selector = BUTTONS.get(event.key);
    if (selector) find(selector).click();
    if (event.key === "/") {
      event.preventDefault();
      view.set({ tab: "spots" });
      find("#filter-call").focus();
    }
  });
}
