// The header: what is being skimmed, and whether it is live.
import { find, setText } from "./dom.js";
import { describeReceiver } from "./format.js";

/** @import { Receiver } from "./messages.js" */

const STATE_WORDS = {
  running: "Live",
  waiting: "Waiting for a receiver",
  offline: "Every node is out of reach",
  ended: "The input has ended",
  failed: "The input failed; see the server's log",
  lost: "Connection lost; reconnecting",
};

/** @param {keyof typeof STATE_WORDS} state */
export function showState(state) {
  find(document, "#state").dataset.state = state;
  setText(document, "#state", STATE_WORDS[state]);
}

/** @param {Receiver[]} receivers */
export function showReceivers(receivers) {
  const simulated = receivers.some((receiver) => receiver.simulated);
  const names = receivers.map((receiver) => receiver.name).join(", ");
  document.title = simulated ? "Brass (simulated band)" : `Brass: ${names || "no receiver"}`;
  setText(document, "#source", receivers.map(describeReceiver).join("; "));
  find(document, "#simulated").hidden = !simulated;
  const running = receivers.find((receiver) => receiver.state === "running");
  showState((running ?? receivers.at(0))?.state ?? "waiting");
}
