// The Practice panel, which needs no transmitter and no token.
import { find } from "../dom.js";
import { clamp } from "../numbers.js";
import { remembered } from "../preferences.js";
import { setUpEarPractice } from "./ear.js";
import { setUpHandPractice } from "./hand.js";

/** @import { Parts } from "../main.js" */

/** @param {Parts} parts */
export function setUpPractice({ link, tabs }) {
  const kind = remembered("practice", find("#practice-kind", HTMLSelectElement));
  const speed = remembered("practice-wpm", find("#practice-wpm", HTMLInputElement));
  const wpm = () => clamp(Number(speed.value), Number(speed.min), Number(speed.max));
  setUpHandPractice(link, wpm);
  const silence = setUpEarPractice(wpm);

  function show() {
    find("#by-hand").hidden = find("#practice-clear").hidden = kind.value !== "hand";
    find("#by-ear").hidden = kind.value !== "ear";
    silence();
  }

  show();
  kind.addEventListener("change", show);
  tabs.onChange(silence);
}
