// The table of spots, newest first.
import { cloneRow, find, setText, showCount } from "./dom.js";
import { formatFrequency, formatTime, formatWhole } from "./format.js";

/** @import { Spot } from "./messages.js" */

const MAX_ROWS = 1000;
const KIND_WORDS = { cq: "CQ", beacon: "Beacon", de: "Heard" };

export class SpotTable {
  #section;
  /** @type {{ id: number, row: HTMLElement }[]} newest first */
  #shown = [];

  /** @param {HTMLElement} section */
  constructor(section) {
    this.#section = section;
    find(section, "tbody").replaceChildren();
    showCount(section, 0);
  }

  /** @param {Spot} spot in any order; a repeat is ignored */
  add(spot) {
    const index = this.#shown.filter(({ id }) => id > spot.id).length;
    const next = this.#shown.at(index);
    if (next?.id === spot.id) return;
    const row = this.#createRow(spot);
    find(this.#section, "tbody").insertBefore(row, next?.row ?? null);
    this.#shown.splice(index, 0, { id: spot.id, row });
    if (this.#shown.length > MAX_ROWS) this.#shown.pop()?.row.remove();
    showCount(this.#section, this.#shown.length);
  }

  /** @param {Spot} spot */
  #createRow(spot) {
    const row = cloneRow("#spot-row");
    row.classList.toggle("watched", Boolean(spot.watched));
    setText(row, ".time", formatTime(spot.utc));
    setText(row, ".frequency", formatFrequency(spot));
    setText(row, ".call", spot.call);
    setText(row, ".kind", KIND_WORDS[spot.kind] ?? spot.kind);
    setText(row, ".snr", formatWhole(spot.snr_db));
    setText(row, ".country", spot.country ?? "");
    find(row, ".country").title = spot.country ?? "";
    return row;
  }
}
