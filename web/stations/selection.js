// The station that is being read. The URL names it by its frequency.
import { batched } from "../dom.js";
import { formatWithUnit, isRelative } from "../format.js";
import { receiverKey } from "../receivers.js";
import { toast } from "../toasts.js";
import { view } from "../view.js";
import { ROW_LETTERS, TRANSCRIPT_LETTERS } from "./copy.js";

/** @import { Link } from "../link.js" */
/** @import { Spot } from "../messages.js" */
/** @import { Receivers } from "../receivers.js" */
/** @import { Station, Stations } from "./stations.js" */

/**
 * @typedef {object} Pick
 * @property {number} freqHz
 * @property {string} call
 * @property {boolean} onTheAir neither simulated, nor just a pitch or an offset
 */

const MATCH_HZ = 25;
const LOOK_AGAIN_MS = 250;

export class Selection {
  /** @type {Station | undefined} absent while nobody is heard on the chosen frequency */
  station;
  /** @type {(() => void)[]} */
  #listeners = [];
  /** @type {((pick: Pick) => void)[]} */
  #pickListeners = [];
  #link;
  #receivers;
  #stations;

  /**
   * @param {Link} link
   * @param {Receivers} receivers
   * @param {Stations} stations
   */
  constructor(link, receivers, stations) {
    this.#link = link;
    this.#receivers = receivers;
    this.#stations = stations;
    view.watch(["station", "receiver"], () => this.#adopt(this.#match()));
    const lookAgain = () => {
      const found = !this.station && this.#match();
      if (found) this.#adopt(found);
    };
    stations.onChange(batched(lookAgain, LOOK_AGAIN_MS));
  }

  /** NaN if nothing is selected. */
  get freqHz() {
    return this.station?.freqHz ?? view.number("station");
  }

  get exists() {
    return Number.isFinite(this.freqHz);
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @param {(pick: Pick) => void} listener for what the user picks, but not what a URL names */
  onPick(listener) {
    this.#pickListeners.push(listener);
  }

  /** @param {Station} station */
  choose(station) {
    this.tuneTo(station.freqHz, station.call);
    if (this.station !== station) this.#adopt(station);
  }

  /**
   * @param {number} freqHz
   * @param {string} call
   */
  tuneTo(freqHz, call = "") {
    const { current } = this.#receivers;
    view.set({ station: Math.round(freqHz) });
    const onTheAir = !isRelative(current) && !current?.simulated;
    this.#pickListeners.forEach((listener) => listener({ freqHz, call, onTheAir }));
  }

  /** @param {Spot} spot */
  goTo(spot) {
    const { freq_hz: freqHz, call } = spot;
    const onTheAir = !spot.relative && !spot.simulated;
    this.#pickListeners.forEach((listener) => listener({ freqHz, call, onTheAir }));
    const keys = (spot.heard_by ?? [spot]).map(receiverKey);
    const covers = (/** @type {string} */ key) => {
      const receiver = this.#receivers.find(key);
      return receiver && freqHz >= receiver.low_hz && freqHz <= receiver.high_hz;
    };
    const key = [this.#receivers.key, ...keys].find(covers);
    if (!key) return toast(`No receiver covers ${formatWithUnit(freqHz, spot.relative)} now.`);
    this.#receivers.switchTo(key);
    this.#receivers.reveal(freqHz);
    view.set({ station: Math.round(freqHz) });
  }

  clear() {
    view.set({ station: "" });
  }

  #match() {
    return view.get("station")
      ? this.#stations.nearest(view.number("station"), MATCH_HZ)
      : undefined;
  }

  /** @param {Station | undefined} station */
  #adopt(station) {
    if (this.station) {
      this.station.pinned = false;
      this.station.copy.limit = ROW_LETTERS;
    }
    this.station = station;
    if (station) {
      station.pinned = true;
      station.copy.limit = TRANSCRIPT_LETTERS;
      const request = { type: "transcript", ...station.origin, channel: station.channel };
      if (station.copy.text) this.#link.tell(request);
    }
    this.#listeners.forEach((listener) => listener());
  }
}
