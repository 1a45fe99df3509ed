// The spots that match the filter, newest first: the history, joined by live ones as they come.
import { sentence } from "../format.js";
import { getJson } from "../link.js";
import { view } from "../view.js";
import { FILTER_KEYS, currentFilter } from "./filter.js";

/** @import { Link } from "../link.js" */
/** @import { Spot } from "../messages.js" */

export const MAX_SPOTS = 2000;
const PAGE_SPOTS = 200;
const TYPING_PAUSE_MS = 200;

export class SpotSearch {
  /** @type {Spot[]} replaced, never changed, so that a list can hold on to an old order */
  spots = [];
  filter = currentFilter();
  loading = true;
  hasOlder = false;
  problem = "";
  #onChange;
  #timer = 0;

  /**
   * @param {Link} link
   * @param {(asked: boolean) => void} onChange told whether the user asked for the change
   */
  constructor(link, onChange) {
    this.#onChange = onChange;
    link.on("hello", ({ spots }) => {
      this.#merge(spots.filter(this.filter.matches), false);
      if (this.loading || this.problem) void this.#load();
    });
    link.on("spot", (spot) => this.filter.matches(spot) && this.#merge([spot], false));
    link.on("heard", ({ id, heard_by: hearings }) => {
      const spot = this.spots.find((each) => each.id === id);
      if (spot) spot.heard_by = hearings;
      // A further node may bring a spot into the filter, and only the history has the rest of it.
      else if (hearings.some(({ node }) => node === view.get("node"))) this.#loadSoon();
      onChange(false);
    });
    view.watch(FILTER_KEYS, () => {
      this.filter = currentFilter();
      Object.assign(this, { spots: [], loading: true, hasOlder: false, problem: "" });
      onChange(true);
      this.#loadSoon();
    });
  }

  loadOlder() {
    return this.#load(this.spots.at(-1)?.id);
  }

  #loadSoon() {
    if (this.#timer) return;
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      void this.#load();
    }, TYPING_PAUSE_MS);
  }

  /** @param {number} [beforeId] */
  async #load(beforeId) {
    const { filter } = this;
    const query = new URLSearchParams([...filter.query, ["limit", String(PAGE_SPOTS)]]);
    if (beforeId) query.set("before", String(beforeId));
    const page = await getJson("api/spots", query).catch((error) => ({ spots: [], error }));
    if (filter !== this.filter) return;
    const asked = this.loading || Boolean(beforeId);
    this.loading = false;
    this.problem = page.error ? `The search failed. ${sentence(page.error.message)}` : "";
    if (!page.error && asked) this.hasOlder = "next_before" in page;
    this.#merge(page.spots, asked);
  }

  /**
   * @param {Spot[]} found
   * @param {boolean} asked
   */
  #merge(found, asked) {
    const fresh = found.filter(({ id }) => !this.spots.some((known) => known.id === id));
    const all = [...fresh, ...this.spots].sort((a, b) => b.id - a.id);
    this.hasOlder ||= all.length > MAX_SPOTS;
    this.spots = all.slice(0, MAX_SPOTS);
    this.#onChange(asked);
  }
}
