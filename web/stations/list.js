// A row of running text for each station that the waterfall spans, in order of frequency.
import { create, find, setText } from "../dom.js";
import { formatFrequency, formatWhole, isRelative } from "../format.js";
import { Rows } from "../rows.js";
import { view } from "../view.js";
import { showCopy } from "./copy_view.js";

/** @import { Parts } from "../main.js" */
/** @import { Receiver } from "../messages.js" */
/** @import { Station } from "./stations.js" */

// As many as the widest screen shows.
const VISIBLE_LETTERS = 200;

/** @param {Parts} parts */
export function setUpStationList({ receivers, stations, selection, watchList }) {
  const search = find("#station-search", HTMLInputElement);
  const namedOnly = find("#named-only", HTMLInputElement);
  let count = 0;

  function items() {
    const wanted = search.value.trim().toUpperCase();
    const matches = (/** @type {Station} */ { call, copy }) =>
      (call || !namedOnly.checked) && (call.includes(wanted) || copy.text.includes(wanted));
    const found = stations.inView().filter(matches);
    count = found.length;
    return found;
  }

  /** @type {(row: HTMLElement, cells: HTMLElement[], station: Station) => void} */
  function fill(row, [, frequency, call, wpm, snr, tape], station) {
    row.classList.toggle("sending", station.sending);
    row.classList.toggle("closed", station.closed);
    row.classList.toggle("watched", watchList.has(station));
    setText(frequency, formatFrequency(station.freqHz, isRelative(receivers.current)));
    setText(call, station.call);
    setText(wpm, formatWhole(station.wpm));
    setText(snr, formatWhole(station.snrDb));
    // A screen reader would start again with every letter; it gets the transcript instead.
    row.ariaLabel = `${station.call || "Unknown call"}, ${frequency.textContent}`;
    const line = tape.firstElementChild ?? tape.appendChild(create("span", { className: "line" }));
    showCopy(/** @type {HTMLElement} */ (line), station, VISIBLE_LETTERS);
  }

  /** @param {number} waiting */
  function drawn(waiting) {
    const total = stations.current().length;
    setText(find("#stations .count"), count < total ? `${count} of ${total}` : String(total || ""));
    setText(find("#stations .held"), waiting ? `${waiting} new; held under the pointer` : "");
    setText(find("#stations .empty"), count ? "" : explainEmpty(receivers.current, total));
  }

  const rows = new Rows(find("#station-rows"), {
    items,
    cells: ["light", "frequency", "call", "wpm", "snr", "tape"],
    fill,
    choose: (station) => selection.choose(station),
    drawn,
    choosesOnArrow: true,
  });
  stations.onChange(rows.refresh);
  watchList.onChange(rows.refresh);
  selection.onChange(() => requestAnimationFrame(() => rows.activate(selection.station)));
  view.watch(["receiver", "low", "high"], () => rows.reorder());
  for (const control of [search, namedOnly])
    control.addEventListener("input", () => rows.reorder());
}

/**
 * @param {Receiver | undefined} receiver
 * @param {number} total stations, in view or not
 */
function explainEmpty(receiver, total) {
  if (total > 0) return "No station here. Zoom out, or clear the search.";
  if (!receiver) return "There is no receiver yet. Stations appear when a node reports.";
  if (receiver.remote) return "A node sends its text here if “text” is on in its [mqtt] settings.";
  if (receiver.state === "ended") return "The input has ended. Its calls are under Spots.";
  return "Listening. A row appears for each Morse signal as soon as it is heard.";
}
