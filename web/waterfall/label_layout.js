// Places labels in lanes above their traces, so that none overlaps another.
import { clamp } from "../numbers.js";

const GAP_PX = 4;

/**
 * @typedef {object} Wish
 * @property {number} x of the trace
 * @property {number} widthPx
 * @property {number} [lane] where it is now, and would rather stay
 */

/**
 * Gives a place for each wish, or undefined where there is no room.
 * @param {Wish[]} wishes the most important first
 * @param {number} laneCount
 * @param {number} totalPx
 */
export function layOutLabels(wishes, laneCount, totalPx) {
  /** @type {{ left: number, right: number }[][]} */
  const lanes = Array.from({ length: laneCount }, () => []);
  return wishes.map(({ x, widthPx, lane: present }) => {
    const left = clamp(x - widthPx / 2, 0, totalPx - widthPx);
    const right = left + widthPx + GAP_PX;
    const isFree = (/** @type {number} */ lane) =>
      lanes[lane]?.every((other) => other.right <= left || other.left >= right);
    const lane = [present ?? 0, ...lanes.keys()].find(isFree);
    if (lane === undefined) return undefined;
    lanes[lane].push({ left, right });
    return { left, lane };
  });
}
