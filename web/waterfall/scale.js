// The frequency scale.
import { create } from "../dom.js";

/** @import { Range } from "../receivers.js" */

const LEAST_LABEL_GAP_PX = 80;
const LABEL_HALF_WIDTH_PX = 26;

/**
 * @param {HTMLElement} scale
 * @param {Range} range
 * @param {boolean} relative in Hz rather than kHz
 */
export function drawScale(scale, { lowHz, highHz }, relative) {
  const widthPx = scale.clientWidth;
  const pxPerHz = widthPx / (highHz - lowHz);
  const leastHz = LEAST_LABEL_GAP_PX / pxPerHz;
  const decadeHz = 10 ** Math.floor(Math.log10(leastHz));
  const multiple = [1, 2, 5].find((each) => each * decadeHz >= leastHz) ?? 10;
  const labelHz = multiple * decadeHz;
  const ticksPerLabel = multiple === 2 ? 4 : 5;
  const tickHz = labelHz / ticksPerLabel;
  const decimals = Math.max(Math.ceil(3 - Math.log10(labelHz)), 0);
  const ticks = [];
  for (let index = Math.ceil(lowHz / tickHz); index * tickHz <= highHz; index++) {
    const freqHz = index * tickHz;
    const x = (freqHz - lowHz) * pxPerHz;
    const major = index % ticksPerLabel === 0;
    const tick = create("span", { className: major ? "major" : "" });
    if (major && x > LABEL_HALF_WIDTH_PX && x < widthPx - LABEL_HALF_WIDTH_PX) {
      const text = relative ? freqHz.toFixed(0) : (freqHz / 1000).toFixed(decimals);
      tick.append(create("span", {}, text));
    }
    tick.style.left = `${x}px`;
    ticks.push(tick);
  }
  scale.replaceChildren(...ticks);
}
