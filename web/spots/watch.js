// The calls that the operator is waiting for, and the alerts when one is spotted.
import { button, create, find } from "../dom.js";
import { formatTime, formatWithUnit } from "../format.js";
import { recall, remember, remembered } from "../preferences.js";
import { chime } from "../sound.js";
import { toast } from "../toasts.js";
import { cleanPattern, compilePatterns, widenPrefix } from "./call_pattern.js";

/** @import { Link } from "../link.js" */
/** @import { Spot } from "../messages.js" */
/** @import { Selection } from "../stations/selection.js" */

const MAX_PATTERNS = 200;
const MAX_ALERTS = 50;
// The same call on the same band does not alert again within this time.
const QUIET_MS = 600_000;

export class WatchList {
  /** @type {string[]} */
  #patterns = [];
  #matcher = compilePatterns([]);
  /** @type {Spot[]} newest first */
  #alerts = [];
  /** @type {(() => void)[]} */
  #listeners = [];
  #sound = remembered("alert-sound", find("#alert-sound", HTMLInputElement));
  #notify = remembered("alert-notify", find("#alert-notify", HTMLInputElement));
  #selection;

  /**
   * @param {Link} link
   * @param {Selection} selection
   */
  constructor(link, selection) {
    this.#selection = selection;
    const load = () => this.#adopt(parse(recall("watch", "")));
    load();
    addEventListener("storage", load);
    link.on("spot", (spot) => this.has(spot) && this.#alert(spot));
    const entry = find("#watch-entry", HTMLInputElement);
    find("#watch form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#save([...this.#patterns, ...parse(entry.value).map(widenPrefix)]);
      entry.value = "";
    });
    this.#notify.addEventListener("change", () => this.#askToNotify());
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /**
   * Whether it is on this list or the server's. K1ABC also stands for K1ABC/P and EA8/K1ABC.
   * @param {{ call: string, watched?: boolean }} heard
   */
  has({ call, watched }) {
    if (watched || !call || this.#patterns.length === 0) return Boolean(watched);
    return [call, ...call.split("/")].some((part) => this.#matcher.test(part));
  }

  /** @param {string} pattern */
  lists(pattern) {
    return this.#patterns.includes(pattern);
  }

  /** @param {string} pattern */
  toggle(pattern) {
    const others = this.#patterns.filter((each) => each !== pattern);
    this.#save(this.lists(pattern) ? others : [...others, ...parse(pattern)]);
  }

  /** @param {string[]} patterns */
  #save(patterns) {
    if (new Set(patterns).size > MAX_PATTERNS) toast(`The list holds ${MAX_PATTERNS} calls.`);
    this.#adopt(patterns);
    remember("watch", this.#patterns.join(" "));
  }

  /** @param {string[]} patterns */
  #adopt(patterns) {
    this.#patterns = [...new Set(patterns)].slice(0, MAX_PATTERNS);
    this.#matcher = compilePatterns(this.#patterns);
    const items = this.#patterns.map((pattern) => {
      const ariaLabel = `Stop watching ${pattern}`;
      return create(
        "li",
        {},
        button(pattern, () => this.toggle(pattern), { ariaLabel }),
      );
    });
    find("#watched-calls").replaceChildren(...items);
    this.#listeners.forEach((listener) => listener());
  }

  async #askToNotify() {
    if (!this.#notify.checked) return;
    if ("Notification" in window && (await Notification.requestPermission()) === "granted") return;
    this.#notify.click();
    toast("The browser refuses notifications. They need HTTPS or localhost.", { tone: "bad" });
  }

  /** @param {Spot} spot */
  #alert(spot) {
    const last = this.#alerts.find(({ call, band }) => call === spot.call && band === spot.band);
    if (last && Date.parse(spot.utc) - Date.parse(last.utc) < QUIET_MS) return;
    this.#alerts = [spot, ...this.#alerts].slice(0, MAX_ALERTS);
    const where = formatWithUnit(spot.freq_hz, spot.relative);
    const text = `${spot.call} on ${where}${spot.simulated ? " (simulated)" : ""}`;
    const onClick = () => this.#selection.goTo(spot);
    const list = find("#alerts");
    list.prepend(create("li", {}, create("time", {}, formatTime(spot.utc)), button(text, onClick)));
    list.children[MAX_ALERTS]?.remove();
    toast(text, { tone: "alert", onClick });
    if (this.#sound.checked) chime();
    if (this.#notify.checked && !document.hasFocus()) notify(text, spot);
  }
}

/** @param {string} typed */
function parse(typed) {
  return typed
    .split(/[\s,]+/)
    .map(cleanPattern)
    .filter(Boolean);
}

/**
 * @param {string} text
 * @param {Spot} spot
 */
function notify(text, { call, country = "" }) {
  try {
    new Notification(text, { body: country, tag: call }).onclick = () => window.focus();
  } catch {
    // Phones let only a service worker notify; the alert is on the page as well.
  }
}
