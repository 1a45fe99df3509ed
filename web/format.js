// Numbers and names, written for the operator.

/** @import { Source } from "./messages.js" */

/**
 * In kHz if the source has a centre; otherwise a pitch or an offset.
 * @param {number} freqHz
 * @param {Source} source
 */
export function formatFrequency(freqHz, source) {
  return source.center_hz ? (freqHz / 1000).toFixed(2) : `${Math.round(freqHz)} Hz`;
}

/** @param {number} value */
export function formatWhole(value) {
  return String(Math.round(value));
}

/** @param {string} utc such as 2026-03-01T12:34:56.789Z */
export function formatTime(utc) {
  return utc.slice(11, 19);
}

/** @param {Source} source */
export function describeSource({ name, audio, rate_hz: rateHz, center_hz: centerHz }) {
  const kHz = (/** @type {number} */ hz) => Number((hz / 1000).toFixed(1));
  if (!centerHz) return `${name} · ${audio ? "audio" : `IQ, ${kHz(rateHz)} kHz wide`}`;
  const lowHz = audio ? centerHz : centerHz - rateHz / 2;
  return `${name} · ${kHz(lowHz)} to ${kHz(centerHz + rateHz / 2)} kHz`;
}
