// The status of the server and its receivers, put into plain words.
import { plural, sentence } from "./format.js";

/** @import { Receiver, Status } from "./messages.js" */
/** @typedef {{ label: string, detail: string, tone: "bad" | "warn" | "plain" }} Finding */

/** @type {Record<string, Finding>} */
const STATES = {
  waiting: {
    label: "Radio gone",
    detail: "The radio is not answering. Brass keeps trying, and carries on when it is back.",
    tone: "bad",
  },
  failed: { label: "Input failed", detail: "The input failed; see the server's log.", tone: "bad" },
  offline: { label: "Node offline", detail: "Its node is out of reach.", tone: "bad" },
  ended: { label: "Input ended", detail: "The input has ended.", tone: "plain" },
};

/**
 * What the operator should know about a receiver, the gravest first.
 * @param {Receiver} receiver
 */
export function receiverFindings(receiver) {
  /** @type {Finding[]} */
  const findings = [];
  const state = STATES[receiver.state];
  if (state) {
    const reason = receiver.message ? ` ${sentence(receiver.message)}` : "";
    findings.push({ ...state, detail: state.detail + reason });
  }
  if (!state && receiver.no_signal) {
    const detail = "The samples never change. Check the antenna, the cable and the gain.";
    findings.push({ label: "No signal", detail, tone: "bad" });
  }
  if (!state && receiver.clipping) {
    const detail = "The input reaches full scale, which makes false signals. Turn the gain down.";
    findings.push({ label: "Clipping", detail, tone: "warn" });
  }
  if (receiver.lost_samples > 0) {
    const lostS = Number((receiver.lost_samples / receiver.rate_hz).toPrecision(2));
    const detail = `${lostS} s of samples have been lost since the server started.`;
    findings.push({ label: "Lost samples", detail, tone: "warn" });
  }
  if (receiver.shed_channels > 0) {
    const detail = `${plural(receiver.shed_channels, "signal")} went undecoded for lack of time.`;
    findings.push({ label: "Overloaded", detail, tone: "warn" });
  }
  if (receiver.simulated) {
    findings.push({ label: "Simulated band", detail: "No station is real.", tone: "plain" });
  }
  return findings;
}

/** @param {Status} status */
export function serverFindings({ history, broker, nodes }) {
  /** @type {Finding[]} */
  const findings = [];
  if (history.state === "failing") {
    const detail = sentence(history.message ?? "the history cannot be written");
    findings.push({ label: "Spots not saved", detail, tone: "bad" });
  }
  if (broker && !broker.connected) {
    const detail = sentence(broker.message ?? "the MQTT broker is out of reach");
    findings.push({ label: "Broker gone", detail, tone: "bad" });
  }
  const offline = nodes.filter(({ online }) => !online).map(({ name }) => name);
  if (offline.length > 0) {
    const detail = `Out of reach: ${offline.join(", ")}.`;
    findings.push({ label: `${plural(offline.length, "node")} offline`, detail, tone: "warn" });
  }
  return findings;
}
