// The server's receivers: which one is being watched, and which part of its band.
import { clamp } from "./numbers.js";
import { view } from "./view.js";

/** @import { Link } from "./link.js" */
/** @import { Origin, Receiver, Status } from "./messages.js" */
/** @typedef {{ lowHz: number, highHz: number }} Range */

const LEAST_SPAN_HZ = 400;

/** @param {Origin | Receiver} source */
export function receiverKey(source) {
  return `${source.node}/${"name" in source ? source.name : source.receiver}`;
}

export class Receivers {
  /** @type {Status | undefined} */
  status;
  /** @type {Receiver | undefined} */
  current;
  /** The current one's `receiverKey`. */
  key = "";
  /** @type {(() => void)[]} */
  #listeners = [];

  /** @param {Link} link */
  constructor(link) {
    for (const type of /** @type {const} */ (["hello", "status"])) {
      link.on(type, (status) => {
        this.status = status;
        this.#choose();
      });
    }
    view.watch(["receiver", "low", "high"], () => this.#choose());
  }

  /** @param {() => void} listener for a new status, receiver or range */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @param {string} key */
  find(key) {
    return this.status?.receivers.find((receiver) => receiverKey(receiver) === key);
  }

  /** @param {string} key */
  switchTo(key) {
    if (key !== this.key) view.set({ receiver: key, low: "", high: "", station: "" });
  }

  /** @returns {Range} */
  get range() {
    return this.#fit(view.number("low"), view.number("high"));
  }

  get isZoomed() {
    const { lowHz, highHz } = this.range;
    return highHz - lowHz < this.#fullSpanHz;
  }

  /**
   * @param {number} fromHz
   * @param {number} toHz
   */
  show(fromHz, toHz) {
    const { lowHz, highHz } = this.#fit(fromHz, toHz);
    const whole = highHz - lowHz >= this.#fullSpanHz;
    const low = Math.round(lowHz);
    view.set(whole ? { low: "", high: "" } : { low, high: low + Math.round(highHz - lowHz) });
  }

  /**
   * @param {number} factor above 1 zooms in
   * @param {number} fixed the place that stays put, from 0 at the left edge to 1 at the right
   */
  zoom(factor, fixed = 0.5) {
    const { lowHz, highHz } = this.range;
    const spanHz = Math.max((highHz - lowHz) / factor, LEAST_SPAN_HZ);
    const fromHz = lowHz + fixed * (highHz - lowHz - spanHz);
    this.show(fromHz, fromHz + spanHz);
  }

  /** @param {number} spans to move up by */
  pan(spans) {
    const { lowHz, highHz } = this.range;
    this.show(lowHz + spans * (highHz - lowHz), highHz + spans * (highHz - lowHz));
  }

  /** @param {number} freqHz is brought to the middle, unless it is in view already */
  reveal(freqHz) {
    const { lowHz, highHz } = this.range;
    if (freqHz < lowHz || freqHz > highHz) this.pan((freqHz - lowHz) / (highHz - lowHz) - 0.5);
  }

  get #fullSpanHz() {
    return this.current ? this.current.high_hz - this.current.low_hz : 0;
  }

  /**
   * @param {number} fromHz
   * @param {number} toHz
   */
  #fit(fromHz, toHz) {
    const { low_hz: leastHz = 0, high_hz: mostHz = 0 } = this.current ?? {};
    const spanHz = Math.max(toHz - fromHz, LEAST_SPAN_HZ);
    if (!(spanHz < mostHz - leastHz)) return { lowHz: leastHz, highHz: mostHz };
    const lowHz = clamp(fromHz, leastHz, mostHz - spanHz);
    return { lowHz, highHz: lowHz + spanHz };
  }

  #choose() {
    this.current = this.find(view.get("receiver")) ?? this.status?.receivers[0];
    this.key = this.current ? receiverKey(this.current) : "";
    this.#listeners.forEach((listener) => listener());
  }
}
