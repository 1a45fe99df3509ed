// Automatic levels: the noise stays dark and the strongest signals bright, whatever the gain.
import { clamp, quantile } from "../numbers.js";

/** @import { WaterfallRows } from "../messages.js" */

// Even in a contest, this share of the columns holds only noise.
const NOISE_SHARE = 0.3;
const PEAK_SHARE = 0.998;
// The least keeps an empty band dark; the most hides the debris in a file that has no noise.
const [LEAST_RANGE_DB, MOST_RANGE_DB] = [36, 60];
const BELOW_NOISE_DB = 3;
// How far the levels move towards each message's: more would flicker with static crashes.
const AGILITY = 0.05;

export class Levels {
  #noiseDb = 0;
  #peakDb = 0;
  /** The noise in a column depends on how wide it is, so a new width starts afresh. */
  #columnHz = NaN;

  reset() {
    this.#columnHz = NaN;
  }

  /**
   * Gives the message's rows as shades from 0 to 255.
   * @param {WaterfallRows} message
   */
  shade(message) {
    const { floor_db: floorDb, step_db: stepDb } = message;
    const rows = message.rows.map(decodeBase64);
    const sorted = new Uint8Array(rows.length * message.columns);
    rows.forEach((row, index) => sorted.set(row, index * message.columns));
    sorted.sort();
    const columnHz = (message.high_hz - message.low_hz) / message.columns;
    const noiseDb = floorDb + stepDb * quantile(sorted, NOISE_SHARE);
    const peakDb = floorDb + stepDb * quantile(sorted, PEAK_SHARE);
    const jumped = Math.abs(noiseDb - this.#noiseDb) > LEAST_RANGE_DB;
    const agility = columnHz === this.#columnHz && !jumped ? AGILITY : 1;
    this.#columnHz = columnHz;
    this.#noiseDb += agility * (noiseDb - this.#noiseDb);
    this.#peakDb += agility * (peakDb - this.#peakDb);

    const darkDb = Math.max(this.#noiseDb - BELOW_NOISE_DB, this.#peakDb - MOST_RANGE_DB);
    const rangeDb = Math.max(this.#peakDb - darkDb, LEAST_RANGE_DB);
    const toShade = (/** @type {number} */ byte) =>
      clamp((255 * (floorDb + stepDb * byte - darkDb)) / rangeDb, 0, 255);
    return rows.map((row) => row.map(toShade));
  }
}

/** @param {string} text */
function decodeBase64(text) {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}
