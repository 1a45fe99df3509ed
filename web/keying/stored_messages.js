// Messages on the function keys, and the fields that fill them in.
import { button, create, find } from "../dom.js";
import { remembered } from "../preferences.js";
import { toast } from "../toasts.js";

/** @import { Parts } from "../main.js" */
/** @import { Key } from "./key.js" */
/** @import { TypeAhead } from "./type_ahead.js" */

const MAX_MESSAGE_LETTERS = 200;
const MAX_LABEL_LETTERS = 8;
const SERIAL_DIGITS = 3;
const DEFAULTS = [
  ["CQ", "CQ CQ DE {MY} {MY} K"],
  ["Exch", "{CALL} {RST} {NR}"],
  ["TU", "TU {MY} {NEXT}"],
  ["Me", "{MY}"],
  ["Them", "{CALL}"],
  ["RST", "{CALL} DE {MY} UR RST {RST} {RST} <BK>"],
  ["Again", "AGN?"],
  ["73", "73 {CALL} DE {MY} <SK>"],
];

/**
 * @param {Parts} parts
 * @param {Key} key
 * @param {TypeAhead} typeAhead
 */
export function setUpStoredMessages({ link, selection }, key, typeAhead) {
  const myCall = remembered("my-call", find("#my-call", HTMLInputElement));
  const theirCall = find("#their-call", HTMLInputElement);
  const report = remembered("report", find("#report", HTMLInputElement));
  const serial = remembered("serial", find("#serial", HTMLInputElement));
  const fields = new Map([
    ["{MY}", { field: myCall, name: "your call" }],
    ["{CALL}", { field: theirCall, name: "their call" }],
    ["{RST}", { field: report, name: "the report" }],
    ["{NR}", { field: serial, name: "the serial number" }],
  ]);

  /** @param {string} template */
  function send(template) {
    let text = template.toUpperCase();
    for (const [placeholder, { field, name }] of fields) {
      const value = field.value.trim().toUpperCase();
      if (text.includes(placeholder) && !value) return toast(`Fill in ${name} first.`);
      text = text
        .split(placeholder)
        .join(field === serial ? value.padStart(SERIAL_DIGITS, "0") : value);
    }
    if (text.includes("{NEXT}")) {
      serial.stepUp();
      serial.dispatchEvent(new Event("change"));
      theirCall.value = "";
    }
    typeAhead.add(text.replaceAll("{NEXT}", "").trim());
  }

  const buttons = DEFAULTS.map(([defaultLabel, defaultText], index) => {
    const name = `F${index + 1}`;
    /** @type {(part: string, value: string, maxLength: number) => HTMLInputElement} */
    const field = (part, value, maxLength) =>
      remembered(
        `${name}-${part}`,
        create("input", { value, maxLength, ariaLabel: `${name} ${part}` }),
      );
    const label = field("label", defaultLabel, MAX_LABEL_LETTERS);
    const text = field("text", defaultText, MAX_MESSAGE_LETTERS);
    const trigger = button("", () => send(text.value), { ariaKeyShortcuts: name });
    const show = () => {
      trigger.replaceChildren(create("small", {}, name), label.value);
      trigger.title = text.value;
    };
    show();
    [label, text].forEach((each) => each.addEventListener("change", show));
    find("#message-editor").append(create("kbd", {}, name), label, text);
    return trigger;
  });
  find("#stored-messages").append(...buttons);

  addEventListener("keydown", (event) => {
    const trigger = buttons.find(({ ariaKeyShortcuts }) => ariaKeyShortcuts === event.key);
    const modified = event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
    if (!trigger || !key.held || modified) return;
    event.preventDefault();
    if (!event.repeat) trigger.click();
  });
  link.on("hello", ({ call }) => (myCall.value ||= call ?? ""));
  selection.onPick(({ call }) => (theirCall.value = call || theirCall.value));
  find("#received").addEventListener("click", ({ target }) => {
    const call = target instanceof HTMLElement && target.dataset.call;
    if (call) theirCall.value = call;
  });
}
