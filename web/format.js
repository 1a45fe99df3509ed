// Numbers and names, written for the operator.

/** @import { ChannelEvent, Receiver } from "./messages.js" */

/**
 * In kHz if the receiver has a centre; otherwise a pitch or an offset.
 * @param {ChannelEvent} event
 */
export function formatFrequency({ freq_hz: freqHz, relative }) {
  return relative ? `${Math.round(freqHz)} Hz` : (freqHz / 1000).toFixed(2);
}

/** @param {number} value */
export function formatWhole(value) {
  return String(Math.round(value));
}

/** @param {string} utc such as 2026-03-01T12:34:56.789Z */
export function formatTime(utc) {
  return utc.slice(11, 19);
}

/** @param {Receiver} receiver */
export function describeReceiver({ name, audio, rate_hz: rateHz, center_hz: centerHz }) {
  const kHz = (/** @type {number} */ hz) => Number((hz / 1000).toFixed(1));
  if (!centerHz) return `${name} · ${audio ? "audio" : `IQ, ${kHz(rateHz)} kHz wide`}`;
  const lowHz = audio ? centerHz : centerHz - rateHz / 2;
  return `${name} · ${kHz(lowHz)} to ${kHz(centerHz + rateHz / 2)} kHz`;
}
