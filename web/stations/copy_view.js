// Shows a station's copy, touching only what changed, so that a selection in it survives.
import { create } from "../dom.js";
import { Copy, TRANSCRIPT_LETTERS } from "./copy.js";

// A reader this near to the end of a transcript is following it.
const FOLLOWING_PX = 30;
const NOBODY = { copy: new Copy(), call: "" };

/** @type {WeakMap<HTMLElement, { copy: Copy, revision: number, call: string }>} */
const shown = new WeakMap();

/**
 * @param {HTMLElement} element
 * @param {{ copy: Copy, call: string }} station
 * @param {number} most letters
 */
export function showCopy(element, { copy, call }, most) {
  const last = shown.get(element);
  if (last?.copy === copy && last.revision === copy.revision && last.call === call) return;
  shown.set(element, { copy, revision: copy.revision, call });
  const runs = copy.runs(most, call);
  const spans = [...element.querySelectorAll("span")];
  runs.forEach(({ text, look, callsign }, index) => {
    const span = spans[index] ?? element.appendChild(create("span", {}, new Text()));
    if ((span.dataset.call ?? "") !== callsign) span.dataset.call = callsign;
    const letters = /** @type {Text} */ (span.firstChild);
    if (span.className !== look) span.className = look;
    if (letters.data === text) return;
    if (text.startsWith(letters.data)) letters.appendData(text.slice(letters.length));
    else letters.data = text;
  });
  spans.slice(runs.length).forEach((span) => span.remove());
}

/**
 * Shows all of it in a box that follows the newest letters, unless the reader has scrolled back.
 * @param {HTMLElement} box
 * @param {{ copy: Copy, call: string }} station
 */
export function showTranscript(box, station = NOBODY) {
  const following = box.scrollHeight - box.scrollTop - box.clientHeight < FOLLOWING_PX;
  const isNew = shown.get(box)?.copy !== station.copy;
  showCopy(box, station, TRANSCRIPT_LETTERS);
  if (following || isNew) box.scrollTop = box.scrollHeight;
}
