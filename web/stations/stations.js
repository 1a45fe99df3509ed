// Every signal that has given text, on every receiver.
import { getJson } from "../link.js";
import { receiverKey } from "../receivers.js";
import { complain } from "../toasts.js";
import { Copy } from "./copy.js";

/** @import { Link } from "../link.js" */
/** @import { ChannelEvent, Channels, Letters, Reading } from "../messages.js" */
/** @import { Spot, Status, Transcript } from "../messages.js" */
/** @import { Receivers } from "../receivers.js" */

const MAX_STATIONS = 3000;
const SILENT_LIFE_MS = 90_000;
// A new channel this near to a closed one carries on in its row.
const SAME_STATION_HZ = 20;

export class Station {
  copy = new Copy();
  call = "";
  /** The call is that of the frequency's owner, rather than of a caller. */
  ownsFrequency = false;
  country = "";
  /** On the server's watch list. */
  watched = false;
  sending = false;
  /** @type {number | undefined} when its channel closed */
  closedMs;
  /** It stays when its time is up, because it is selected. */
  pinned = false;

  /** @param {Reading} reading */
  constructor(reading) {
    this.source = receiverKey(reading);
    this.origin = { node: reading.node, receiver: reading.receiver };
    this.channel = reading.channel;
    /** Its first frequency, so that drift does not move its row. */
    this.orderHz = reading.freq_hz;
    this.freqHz = reading.freq_hz;
    this.wpm = reading.wpm;
    this.snrDb = reading.snr_db;
  }

  get closed() {
    return this.closedMs !== undefined;
  }

  /** @param {Pick<Reading, "freq_hz" | "wpm" | "snr_db">} reading */
  measure(reading) {
    this.freqHz = reading.freq_hz;
    this.wpm = reading.wpm;
    this.snrDb = reading.snr_db;
  }
}

export class Stations {
  /** @type {Station[]} in order of frequency */
  #all = [];
  /** @type {Map<string, Station>} */
  #open = new Map();
  /** @type {(() => void)[]} */
  #listeners = [];
  #receivers;
  #serverStarted = "";

  /**
   * @param {Link} link
   * @param {Receivers} receivers
   */
  constructor(link, receivers) {
    this.#receivers = receivers;
    /** @type {Link["on"]} */
    const on = (type, handler) =>
      link.on(type, (message) => {
        handler(message);
        this.#announce();
      });
    on("hello", (hello) => this.#greet(hello));
    on("status", () => this.#expire());
    on("lost", () => this.#all.forEach((station) => (station.sending = false)));
    on("transcripts", ({ channels }) => this.#catchUp(channels));
    on("transcript", (transcript) => this.#extend(transcript));
    on("text", (letters) =>
      this.#stationFor(letters)?.copy.append(letters.text, letters.confidence),
    );
    on("draft", (letters) => this.#stationFor(letters)?.copy.setDraft(letters.text));
    on("closed", (event) => this.#close(keyOf(event)));
    on("spot", (spot) => this.#name(spot));
    on("channels", (list) => this.#measure(list));
  }

  /** @param {() => void} listener is called for every event, so it must be cheap */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** Those of the current receiver, in order of frequency. */
  current() {
    return this.#all.filter(({ source }) => source === this.#receivers.key);
  }

  /** Those that the waterfall spans. */
  inView() {
    if (!this.#receivers.isZoomed) return this.current();
    const { lowHz, highHz } = this.#receivers.range;
    return this.current().filter(({ freqHz }) => freqHz >= lowHz && freqHz <= highHz);
  }

  /**
   * @param {number} freqHz
   * @param {number} withinHz
   */
  nearest(freqHz, withinHz) {
    const distance = (/** @type {Station} */ station) => Math.abs(station.freqHz - freqHz);
    const near = this.current().filter((station) => distance(station) <= withinHz);
    return near.sort((a, b) => distance(a) - distance(b)).at(0);
  }

  /** @param {Status} hello */
  #greet({ started, receivers }) {
    if (started === this.#serverStarted) return;
    this.#serverStarted = started;
    // After a restart, channel numbers mean something else.
    [...this.#open.keys()].forEach((key) => this.#close(key));
    const ended = receivers.filter(({ state }) => state === "ended").map(receiverKey);
    if (ended.length > 0) this.#recall(ended).catch(complain);
  }

  /** @param {string[]} sources whose input ended before the page was opened */
  async #recall(sources) {
    /** @type {{ channels: Transcript[] }} */
    const { channels } = await getJson("api/channels", new URLSearchParams());
    for (const transcript of channels.reverse()) {
      if (!sources.includes(receiverKey(transcript))) continue;
      this.#adopt(transcript);
      this.#close(keyOf(transcript));
    }
    this.#announce();
  }

  #announce() {
    this.#listeners.forEach((listener) => listener());
  }

  /** @param {Transcript[]} transcripts of every open channel */
  #catchUp(transcripts) {
    const open = new Set(transcripts.map(keyOf));
    for (const key of [...this.#open.keys()]) if (!open.has(key)) this.#close(key);
    transcripts.forEach((transcript) => this.#adopt(transcript));
  }

  /** @param {Transcript} transcript */
  #adopt(transcript) {
    const station = this.#open.get(keyOf(transcript)) ?? this.#openChannel(transcript);
    station.copy.catchUp(transcript.text);
    if (transcript.call) rename(station, transcript.call);
  }

  /** @param {Transcript} transcript */
  #extend(transcript) {
    const isIt = (/** @type {Station} */ { pinned, source, channel }) =>
      pinned && source === receiverKey(transcript) && channel === transcript.channel;
    this.#all.find(isIt)?.copy.extend(transcript.text);
  }

  /** @param {Letters} letters */
  #stationFor(letters) {
    if (!letters.text) return this.#open.get(keyOf(letters));
    const station = this.#open.get(keyOf(letters)) ?? this.#openChannel(letters);
    station.measure(letters);
    return station;
  }

  /** @param {Reading} reading */
  #openChannel(reading) {
    const source = receiverKey(reading);
    const isResumed = (/** @type {Station} */ each) =>
      each.closed &&
      each.source === source &&
      Math.abs(each.freqHz - reading.freq_hz) <= SAME_STATION_HZ;
    const station = this.#all.find(isResumed) ?? this.#insert(new Station(reading));
    Object.assign(station, { closedMs: undefined, channel: reading.channel, ownsFrequency: false });
    this.#open.set(keyOf(reading), station);
    return station;
  }

  /** @param {Station} station */
  #insert(station) {
    if (this.#all.length >= MAX_STATIONS) {
      const spare = this.#all.filter(({ pinned }) => !pinned);
      const weakest = () => spare.reduce((a, b) => (a.snrDb <= b.snrDb ? a : b));
      this.#remove(spare.find(({ closed }) => closed) ?? weakest());
    }
    const index = this.#all.findIndex(({ orderHz }) => orderHz > station.orderHz);
    this.#all.splice(index < 0 ? this.#all.length : index, 0, station);
    return station;
  }

  /** @param {Station} station */
  #remove(station) {
    this.#all.splice(this.#all.indexOf(station), 1);
    if (!station.closed) this.#open.delete(keyOf({ ...station.origin, channel: station.channel }));
  }

  /** @param {string} key */
  #close(key) {
    const station = this.#open.get(key);
    if (!station) return;
    this.#open.delete(key);
    Object.assign(station, { closedMs: performance.now(), sending: false });
    station.copy.pause();
    if (!station.copy.text && !station.pinned) this.#remove(station);
  }

  /** The rows of a recording that has ended all stay, to be read. */
  #expire() {
    const stateOf = (/** @type {Station} */ { source }) => this.#receivers.find(source)?.state;
    for (const [key, station] of [...this.#open]) {
      if (stateOf(station) === "offline") this.#close(key);
    }
    const oldestMs = performance.now() - SILENT_LIFE_MS;
    this.#all = this.#all.filter(
      (each) => (each.closedMs ?? Infinity) > oldestMs || each.pinned || stateOf(each) === "ended",
    );
  }

  /** @param {Spot} spot */
  #name(spot) {
    const station = this.#open.get(keyOf(spot));
    const ownsFrequency = spot.kind !== "de";
    // A spot that was missed may be from before a restart, when the number meant something else.
    if (!station || spot.utc < this.#serverStarted) return;
    if (station.ownsFrequency && !ownsFrequency) return;
    const { call, country = "", watched = false } = spot;
    Object.assign(station, { call, country, watched, ownsFrequency });
  }

  /** @param {Channels} list */
  #measure({ node, receiver, channels }) {
    for (const reading of channels) {
      const station = this.#open.get(keyOf({ node, receiver, channel: reading.channel }));
      if (!station) continue;
      station.measure(reading);
      station.sending = reading.sending;
      if (reading.call) rename(station, reading.call);
    }
  }
}

/** @param {Omit<ChannelEvent, "freq_hz">} event */
function keyOf({ node, receiver, channel }) {
  return `${node}/${receiver}/${channel}`;
}

/**
 * @param {Station} station
 * @param {string} call
 */
function rename(station, call) {
  if (call !== station.call) Object.assign(station, { call, country: "", watched: false });
}
