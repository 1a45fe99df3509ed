// Numbers and names, written for the operator.

/** @import { Receiver } from "./messages.js" */

/**
 * In kHz if the receiver has a centre; otherwise a pitch or an offset.
 * @param {number} freqHz
 * @param {boolean | undefined} relative
 */
export function formatFrequency(freqHz, relative) {
  return relative ? `${Math.round(freqHz)} Hz` : (freqHz / 1000).toFixed(2);
}

/**
 * @param {number} freqHz
 * @param {boolean | undefined} relative
 */
export function formatWithUnit(freqHz, relative) {
  return formatFrequency(freqHz, relative) + (relative ? "" : " kHz");
}

/**
 * @param {number} lowHz
 * @param {number} highHz
 * @param {boolean} relative
 */
export function formatRange(lowHz, highHz, relative) {
  const [low, high] = [lowHz, highHz].map((hz) =>
    relative ? Math.round(hz) : Number((hz / 1000).toFixed(1)),
  );
  return `${low} to ${high} ${relative ? "Hz" : "kHz"}`;
}

/** @param {number} value */
export function formatWhole(value) {
  return String(Math.round(value));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} utc such as 2026-03-01T12:34:56.789Z */
export function formatTime(utc) {
  return utc.slice(11, 19);
}

/** @param {string} utc */
export function formatDayAndTime(utc) {
  return `${utc.slice(5, 10)} ${utc.slice(11, 16)}`;
}

/** @param {Receiver | undefined} receiver */
export function isRelative(receiver) {
  return !receiver?.center_hz;
}

/** @param {string} phrase as the server words it, with no capital or full stop */
export function sentence(phrase) {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1) + (/[.?]$/.test(phrase) ? "" : ".");
}
