// The list of spots, newest first.
import { find, setText } from "../dom.js";
import { formatDayAndTime, formatFrequency, formatTime, formatWhole, plural } from "../format.js";
import { Rows } from "../rows.js";
import { offerChoices, setUpFilterControls } from "./filter.js";
import { MAX_SPOTS, SpotSearch } from "./search.js";

/** @import { Parts } from "../main.js" */
/** @import { Spot } from "../messages.js" */

const KIND_WORDS = { cq: "CQ", beacon: "Beacon", de: "Heard" };

/** @param {Parts} parts */
export function setUpSpotList({ link, receivers, selection, watchList }) {
  const older = find("#older", HTMLButtonElement);
  const search = new SpotSearch(link, (asked) => (asked ? rows.reorder() : rows.refresh()));

  /** @type {(row: HTMLElement, cells: HTMLElement[], spot: Spot) => void} */
  function fill(row, [time, frequency, call, kind, wpm, snr, country, nodes], spot) {
    const isToday = spot.utc.slice(0, 10) >= (receivers.status?.utc.slice(0, 10) ?? "");
    const hearings = (spot.heard_by ?? []).map(
      (each) => `${each.node} ${formatWhole(each.snr_db)} dB`,
    );
    // Where the receiver is the demo, the header has said so already.
    const unreal = spot.simulated && !receivers.current?.simulated;
    row.classList.toggle("watched", watchList.has(spot));
    time.classList.toggle("dated", !isToday);
    setText(time, isToday ? formatTime(spot.utc) : formatDayAndTime(spot.utc));
    setText(frequency, formatFrequency(spot.freq_hz, spot.relative));
    setText(call, spot.call);
    setText(kind, KIND_WORDS[spot.kind] ?? spot.kind);
    setText(wpm, formatWhole(spot.wpm));
    setText(snr, formatWhole(spot.snr_db));
    setText(country, unreal ? "Simulated" : (spot.country ?? ""));
    setText(nodes, hearings.join(", "));
    country.title = [spot.country, spot.continent].filter(Boolean).join(", ");
    nodes.title = hearings.join("\n");
  }

  function explainEmpty() {
    if (search.loading) return "Searching…";
    if (String(search.filter.query)) return "No spot matches. New ones that do will appear here.";
    return "No spots yet. A call is spotted once there is enough evidence for it.";
  }

  /** @param {number} waiting */
  function drawn(waiting) {
    const { spots, hasOlder, problem, filter } = search;
    const full = spots.length === MAX_SPOTS;
    const count = `${hasOlder ? "The latest " : ""}${plural(spots.length, "spot")}`;
    setText(find("#spots .count"), problem || (full ? `${count}; search for older ones` : count));
    setText(find("#spots .held"), waiting ? `${waiting} new; held under the pointer` : "");
    setText(find("#spots .empty"), spots.length > 0 ? "" : problem || explainEmpty());
    older.hidden = !hasOlder || full;
    find("#export", HTMLAnchorElement).href = `api/spots.csv?${filter.query}`;
  }

  const rows = new Rows(find("#spot-rows"), {
    items: () => search.spots,
    cells: ["time", "frequency", "call", "kind", "wpm", "snr", "country", "nodes"],
    fill,
    choose: (spot) => selection.goTo(spot),
    drawn,
  });
  setUpFilterControls();
  older.onclick = () => search.loadOlder();
  watchList.onChange(rows.refresh);
  receivers.onChange(() => {
    const nodes = receivers.status?.nodes.map(({ name }) => name) ?? [];
    find("#spots").classList.toggle("hub", nodes.length > 0);
    offerChoices("node", nodes);
    rows.refresh();
  });
}
