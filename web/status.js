// The header: what is being skimmed, and whether it is live.
import { find, setText } from "./dom.js";
import { describeSource } from "./format.js";

/** @import { Source } from "./messages.js" */

const STATE_WORDS = {
  running: "Live",
  ended: "The input has ended",
  failed: "The input failed; see the server's log",
  lost: "Connection lost; reconnecting",
};

/** @param {keyof typeof STATE_WORDS} state */
export function showState(state) {
  find(document, "#state").dataset.state = state;
  setText(document, "#state", STATE_WORDS[state]);
}

/** @param {Source} source */
export function showSource(source) {
  document.title = source.simulated ? "Brass (simulated band)" : `Brass: ${source.name}`;
  setText(document, "#source", describeSource(source));
  find(document, "#simulated").hidden = !source.simulated;
  showState(source.state);
}
