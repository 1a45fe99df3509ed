// The rig's frequency, and tuning it to what the operator clicks.
import { find, setText } from "../dom.js";
import { formatWithUnit, sentence } from "../format.js";
import { remembered } from "../preferences.js";
import { complain } from "../toasts.js";

/** @import { Parts } from "../main.js" */
/** @import { Key } from "./key.js" */
/** @import { RigState } from "./messages.js" */

// An arrow key held down in a list picks many stations; only the last is worth tuning to.
const SETTLE_MS = 150;

/**
 * @param {Parts} parts
 * @param {Key} key
 */
export function setUpRig({ link, receivers, selection }, key) {
  const follows = remembered("rig-follows", find("#rig-follows", HTMLInputElement));
  /** @type {RigState | undefined} */
  let rig;
  let timer = 0;

  function draw() {
    const { lowHz, highHz } = receivers.range;
    const freqHz = rig?.freq_hz;
    for (const part of [find("#rig"), find("#rig-option")]) part.hidden = !rig;
    find("#rig-marker").hidden = freqHz === undefined;
    find("#rig-marker").style.left = `${(100 * ((freqHz ?? 0) - lowHz)) / (highHz - lowHz)}%`;
    if (!rig) return;
    setText(find("#rig"), describe(rig));
    find("#rig").classList.toggle("warn", !rig.in_range);
    find("#rig").title = rig.message ? sentence(rig.message) : "";
  }

  link.on("rig_state", (state) => {
    rig = state;
    draw();
  });
  link.on("lost", () => {
    rig = undefined;
    draw();
  });
  receivers.onChange(draw);
  selection.onPick(({ freqHz, onTheAir }) => {
    clearTimeout(timer);
    if (!rig || !key.held || !follows.checked || !onTheAir) return;
    const request = { type: "rig_tune", freq_hz: Math.round(freqHz) };
    timer = setTimeout(() => link.ask(request).catch(complain), SETTLE_MS);
  });
}

/** @param {RigState} rig */
function describe({ freq_hz: freqHz, transmit_hz: transmitHz = freqHz }) {
  if (freqHz === undefined || transmitHz === undefined) return "Rig not answering";
  const split = transmitHz === freqHz ? "" : `, sends on ${formatWithUnit(transmitHz, false)}`;
  return `Rig ${formatWithUnit(freqHz, false)}${split}`;
}
