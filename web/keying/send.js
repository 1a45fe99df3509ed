// The Send panel: taking the key, the received text above, and the ways to send below.
import { batched, find, setText } from "../dom.js";
import { sentence } from "../format.js";
import { showTranscript } from "../stations/copy_view.js";
import { complain } from "../toasts.js";
import { HandKey } from "./hand_key.js";
import { setUpRig } from "./rig.js";
import { setUpStoredMessages } from "./stored_messages.js";
import { TypeAhead } from "./type_ahead.js";

/** @import { Parts } from "../main.js" */
/** @import { Key } from "./key.js" */
/** @import { KeyState } from "./messages.js" */

const REDRAW_MS = 100;
const SETTINGS = /** @type {const} */ (["wpm", "weight", "farnsworth_wpm"]);

/**
 * @param {Parts} parts
 * @param {Key} key
 */
export function setUpSend(parts, key) {
  const { link, tabs, stations, selection } = parts;
  const token = find("#token", HTMLInputElement);
  const settings = SETTINGS.map((name) => ({
    name,
    field: find(`#key-${name}`, HTMLInputElement),
  }));
  const typeAhead = new TypeAhead(link, key);
  const handKey = new HandKey(
    find("#send .hand-key"),
    () => key.state.wpm ?? 0,
    (down, timeMs) => {
      if (!key.held) return;
      link.ask({ type: "key_edge", down, t_ms: timeMs }).catch((error) => {
        if (!down) return;
        handKey.lift();
        complain(error);
      });
    },
  );

  function draw() {
    const { state, held } = key;
    tabs.offer("send", state.state !== "off");
    find("#take").hidden = held || Boolean(state.refusal) || state.state !== "ready";
    find("#release").hidden = !held;
    find("#on-air").hidden = !state.transmitting;
    setText(find("#take button"), state.holder ? "Take over" : "Take the key");
    setText(find("#key-status"), describe(state));
    find("#key-status").classList.toggle("problem", Boolean(state.inhibit ?? state.refusal));
    token.hidden = token.disabled = key.knowsToken;
    for (const group of document.querySelectorAll("fieldset")) group.disabled = !held;
    for (const { name, field } of settings) {
      if (field !== document.activeElement) field.value = String(state[name] ?? "");
    }
    handKey.enable(held);
  }

  /** @type {HTMLElement | undefined} about the last try to take the key */
  let complaint;

  /** @param {Event} event */
  async function take(event) {
    event.preventDefault();
    complaint?.remove();
    const typed = token.value.trim();
    token.value = "";
    await key.take(typed, find("#my-call", HTMLInputElement).value.trim().toUpperCase()).then(
      () => typeAhead.focus(),
      (error) => {
        complaint = complain(error);
        draw();
      },
    );
  }

  const drawReceived = batched(() => {
    if (tabs.current === "send") showTranscript(find("#received"), selection.station);
  }, REDRAW_MS);

  key.onChange(draw);
  key.onStop(() => handKey.lift());
  for (const source of [stations, selection, tabs]) source.onChange(drawReceived);
  tabs.onChange(() => handKey.lift());
  find("#take").addEventListener("submit", take);
  find("#release").onclick = () => key.release();
  find("#stop").onclick = find("#on-air").onclick = () => key.stop();
  find("#tune").onclick = () =>
    key.state.transmitting ? key.stop() : link.ask({ type: "key_tune" }).catch(complain);
  find("#send-setup").onclick = () => find("#sending", HTMLDialogElement).showModal();
  for (const { name, field } of settings) {
    field.addEventListener("change", () =>
      link.ask({ type: "key_set", [name]: Number(field.value) }).catch((error) => {
        complain(error);
        field.value = String(key.state[name]);
      }),
    );
  }
  // Before anything else sees it, and wherever the focus is.
  addEventListener("keydown", (event) => event.key === "Escape" && key.stop(), { capture: true });
  setUpStoredMessages(parts, key, typeAhead);
  setUpRig(parts, key);
}

/** @param {KeyState} state */
function describe({ state, refusal, inhibit, yours, holder }) {
  if (state === "failed") return "The keyer has failed; see the server's log.";
  if (refusal) return sentence(refusal);
  if (yours) return inhibit ? sentence(inhibit) : "You hold the key.";
  return holder ? `${holder} holds the key.` : "The key is free.";
}
