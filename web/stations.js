// A row of running text for each station, in order of frequency.
import { cloneRow, find, oncePerFrame, setText, showCount } from "./dom.js";
import { formatFrequency, formatWhole } from "./format.js";

/** @import { ChannelEvent, Letters, Spot } from "./messages.js" */

const MAX_ROWS = 2000;
const MAX_TEXT_LENGTH = 300;
// How long a silent station's row stays, in seconds of input, so a finished file's rows all stay.
const CLOSED_ROW_S = 60;
// A new channel this near to a closed one carries on in its row.
const SAME_STATION_HZ = 20;

/**
 * @typedef {object} Station
 * @property {HTMLElement} row
 * @property {number} orderHz its first frequency, so that drift does not move the row
 * @property {Letters} latest
 * @property {string} text
 * @property {string} draft
 * @property {string} gap goes before the next letters
 * @property {number | null} closedS when its channel closed
 */

export class StationTable {
  #section;
  /** @type {Station[]} in order of frequency */
  #stations = [];
  /** @type {Map<string, Station>} */
  #open = new Map();
  /** @type {Map<string, Spot>} each channel's spot, oldest first */
  #spots = new Map();
  /** @type {Set<Station>} */
  #changed = new Set();
  #requestDraw = oncePerFrame(() => this.#draw());

  /** @param {HTMLElement} section */
  constructor(section) {
    this.#section = section;
    find(section, "tbody").replaceChildren();
    showCount(section, 0);
  }

  /** @param {Letters} event */
  addLetters(event) {
    if (!event.text && !this.#open.has(keyOf(event))) return;
    const station = this.#open.get(keyOf(event)) ?? this.#openChannel(event);
    const letters = event.text && station.gap ? station.gap + event.text.trimStart() : event.text;
    station.latest = event.text ? event : station.latest;
    station.draft = event.type === "draft" ? letters : "";
    if (event.type === "text" && letters) {
      station.text = (station.text + letters).slice(-MAX_TEXT_LENGTH).trimStart();
      station.gap = "";
    }
    this.#touch(station);
  }

  /** @param {Spot} spot */
  addSpot(spot) {
    const known = this.#spots.get(keyOf(spot));
    if (known && !outranks(spot, known)) return;
    this.#spots.set(keyOf(spot), spot);
    if (this.#spots.size > MAX_ROWS) this.#spots.delete([...this.#spots.keys()][0]);
    const station = this.#open.get(keyOf(spot));
    if (station) this.#touch(station);
  }

  /** @param {ChannelEvent} event */
  close(event) {
    const station = this.#open.get(keyOf(event));
    if (!station) return;
    this.#open.delete(keyOf(event));
    Object.assign(station, { closedS: event.t, draft: "", gap: " " });
    if (station.text) this.#touch(station);
    else this.#remove(station);
  }

  /** @param {number} timeS seconds of input so far */
  expire(timeS) {
    const old = this.#stations.filter(({ closedS }) => timeS - (closedS ?? timeS) > CLOSED_ROW_S);
    for (const station of old) this.#remove(station);
  }

  /** @param {Letters} event */
  #openChannel(event) {
    const isResumed = (/** @type {Station} */ { closedS, latest }) =>
      closedS !== null && Math.abs(latest.freq_hz - event.freq_hz) <= SAME_STATION_HZ;
    const station = this.#stations.find(isResumed) ?? this.#insert(event);
    station.closedS = null;
    this.#open.set(keyOf(event), station);
    return station;
  }

  /** @param {Letters} latest */
  #insert(latest) {
    if (this.#stations.length === MAX_ROWS) {
      this.#remove(this.#stations.reduce((a, b) => (a.latest.t <= b.latest.t ? a : b)));
    }
    const row = cloneRow("#station-row");
    const orderHz = latest.freq_hz;
    /** @type {Station} */
    const station = { row, orderHz, latest, text: "", draft: "", gap: "", closedS: null };
    const index = this.#stations.filter((other) => other.orderHz <= orderHz).length;
    find(this.#section, "tbody").insertBefore(row, this.#stations[index]?.row ?? null);
    this.#stations.splice(index, 0, station);
    return station;
  }

  /** @param {Station} station */
  #remove(station) {
    station.row.remove();
    this.#stations.splice(this.#stations.indexOf(station), 1);
    this.#open.delete(keyOf(station.latest));
    this.#changed.delete(station);
    this.#requestDraw();
  }

  /** @param {Station} station */
  #touch(station) {
    this.#changed.add(station);
    this.#requestDraw();
  }

  #draw() {
    for (const { row, latest, text, draft, closedS } of this.#changed) {
      const spot = this.#spots.get(keyOf(latest));
      row.classList.toggle("closed", closedS !== null);
      row.classList.toggle("watched", Boolean(spot?.watched));
      setText(row, ".frequency", formatFrequency(latest));
      setText(row, ".call", spot?.call ?? "");
      setText(row, ".wpm", formatWhole(latest.wpm));
      setText(row, ".snr", formatWhole(latest.snr_db));
      setText(row, ".final", text);
      setText(row, ".draft", text ? draft : draft.trimStart());
    }
    this.#changed.clear();
    showCount(this.#section, this.#stations.length);
  }
}

/** @param {ChannelEvent} event */
function keyOf({ node, receiver, channel }) {
  return `${node}/${receiver}/${channel}`;
}

/**
 * A row is named after the frequency's owner rather than a caller, and then after the newer spot.
 * @param {Spot} spot
 * @param {Spot} other
 */
function outranks(spot, other) {
  const owns = spot.kind !== "de";
  return owns === (other.kind !== "de") ? spot.id > other.id : owns;
}
