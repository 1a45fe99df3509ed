// Turns a station's narrow stream, which lies at 0 Hz, into sound at a pitch.
import { clamp, ditSeconds, quantile } from "../numbers.js";

/** @import { AudioFrame } from "../messages.js" */

// Samples on each side of the interpolation: more would cut its images further, and add delay.
const HALF_TAPS = 6;
// The peak that sets the volume and the keying threshold: a shorter memory follows fades better,
// but brings the noise up between words.
const PEAK_MEMORY_S = 1.5;
const NOISE_MEMORY_S = 4;
// The key is up at least this share of the time, so the levels below it are noise.
const NOISE_SHARE = 0.1;
// Noise alone passes this multiple of that level about once in a few hundred dits.
const SQUELCH_RATIO = 7;
const [KEY_DOWN_SHARE, KEY_UP_SHARE] = [0.55, 0.45];
const RISE_S = 0.008;
const LOUDEST = 0.8;

export class Voice {
  pitchHz = 600;
  wpm = 25;
  /** A regenerated tone, in place of the signal and its noise. */
  clean = false;
  #outputRateHz;
  /** @type {{ i: number, q: number }[]} the last half dit as received */
  #recent = [];
  /** @type {number[]} the strength over half a dit, for the last NOISE_MEMORY_S */
  #levels = [];
  #peak = 0;
  #keyDown = false;
  #envelope = 0;
  /** @type {{ i: number, q: number }[]} waiting to be interpolated */
  #pending = [];
  #position = HALF_TAPS - 1;
  #phase = 0;

  /** @param {number} outputRateHz */
  constructor(outputRateHz) {
    this.#outputRateHz = outputRateHz;
  }

  /** @param {AudioFrame} frame */
  render({ i, q, scale, rate_hz: rateHz }) {
    const samples = i.map((_, index) => ({ i: i[index] * scale, q: q[index] * scale }));
    const levels = samples.map((sample) => this.#measure(sample, rateHz));
    this.#levels = [...this.#levels, ...levels].slice(-Math.round(NOISE_MEMORY_S * rateHz));
    const squelch = SQUELCH_RATIO * quantile(Float64Array.from(this.#levels).sort(), NOISE_SHARE);
    // Looking a frame ahead keeps the first element after a pause from blaring.
    const strengths = this.clean ? levels : samples.map((each) => Math.hypot(each.i, each.q));
    this.#peak *= Math.exp(-samples.length / rateHz / PEAK_MEMORY_S);
    this.#peak = Math.max(this.#peak, ...strengths, Number.MIN_VALUE);
    const full = Math.max(this.#peak, 2 * squelch);
    samples.forEach((sample, index) => {
      this.#pending.push(
        this.clean
          ? { i: this.#key(levels[index], squelch, rateHz), q: 0 }
          : { i: sample.i / full, q: sample.q / full },
      );
    });
    return this.#modulate(rateHz / this.#outputRateHz);
  }

  /**
   * @param {{ i: number, q: number }} sample
   * @param {number} rateHz
   */
  #measure(sample, rateHz) {
    const length = Math.max(Math.round((ditSeconds(clamp(this.wpm, 10, 70)) / 2) * rateHz), 1);
    this.#recent = [...this.#recent, sample].slice(-length);
    const sum = (/** @type {"i" | "q"} */ part) =>
      this.#recent.reduce((total, each) => total + each[part], 0);
    return Math.hypot(sum("i"), sum("q")) / length;
  }

  /**
   * @param {number} level
   * @param {number} squelch
   * @param {number} rateHz
   */
  #key(level, squelch, rateHz) {
    const share = this.#keyDown ? KEY_UP_SHARE : KEY_DOWN_SHARE;
    this.#keyDown = level > share * Math.max(this.#peak, squelch / KEY_DOWN_SHARE);
    this.#envelope = clamp(this.#envelope + (this.#keyDown ? 1 : -1) / (RISE_S * rateHz), 0, 1);
    return this.#envelope;
  }

  /** @param {number} step input samples for each output sample */
  #modulate(step) {
    const output = [];
    for (; this.#position + HALF_TAPS < this.#pending.length; this.#position += step) {
      let [i, q] = [0, 0];
      const first = Math.floor(this.#position) - HALF_TAPS + 1;
      for (let index = first; index < first + 2 * HALF_TAPS; index++) {
        const weight = lanczos(index - this.#position);
        i += weight * this.#pending[index].i;
        q += weight * this.#pending[index].q;
      }
      this.#phase =
        (this.#phase + (2 * Math.PI * this.pitchHz) / this.#outputRateHz) % (2 * Math.PI);
      output.push(LOUDEST * (i * Math.cos(this.#phase) - q * Math.sin(this.#phase)));
    }
    const used = Math.floor(this.#position) - HALF_TAPS + 1;
    this.#pending.splice(0, used);
    this.#position -= used;
    return Float32Array.from(output);
  }
}

/** @param {number} distance in samples */
function lanczos(distance) {
  const angle = Math.PI * distance;
  return angle === 0 ? 1 : (HALF_TAPS * Math.sin(angle) * Math.sin(angle / HALF_TAPS)) / angle ** 2;
}
