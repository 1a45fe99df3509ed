// The callsigns over the traces, and the line on the selected one.
import { batched, button, create, find, setText } from "../dom.js";
import { layOutLabels } from "./label_layout.js";

/** @import { Parts } from "../main.js" */
/** @import { Station } from "../stations/stations.js" */

const LANE_PX = 20;
// Of the labels' fixed-width type.
const LETTER_PX = 7.3;
const PADDING_PX = 8;
const MARKER_WIDTH_HZ = 200;
const REDRAW_MS = 500;
// What a station counts for when labels compete, on top of its SNR. One that has a label keeps it
// unless another is much stronger, so that labels do not flicker as signals fade.
const RANK_DB = { selected: 4000, watched: 2000, open: 1000, owner: 30, labelled: 25 };

/** @param {Parts} parts */
export function setUpLabels({ receivers, stations, selection, watchList }) {
  const strip = find("#labels");
  /** @type {Map<Station, { label: HTMLElement, stem: HTMLElement, lane: number }>} */
  let shown = new Map();
  let shownSpanHz = 0;

  /** @param {Station} station */
  const rankOf = (station) =>
    station.snrDb +
    (station === selection.station ? RANK_DB.selected : 0) +
    (watchList.has(station) ? RANK_DB.watched : 0) +
    (station.closed ? 0 : RANK_DB.open) +
    (station.ownsFrequency ? RANK_DB.owner : 0) +
    (shown.has(station) ? RANK_DB.labelled : 0);

  /** @param {Station} station */
  function createLabel(station) {
    // The list of stations is the way for the keyboard; a hundred tab stops here would be in it.
    const label = button("", () => selection.choose(station), { className: "label", tabIndex: -1 });
    const stem = create("span", { className: "stem" });
    strip.append(stem, label);
    return { label, stem };
  }

  function draw() {
    const { lowHz, highHz } = receivers.range;
    const { clientWidth, clientHeight } = strip;
    const xOf = (/** @type {number} */ freqHz) =>
      ((freqHz - lowHz) / (highHz - lowHz)) * clientWidth;
    const sameSpan = highHz - lowHz === shownSpanHz;
    shownSpanHz = highHz - lowHz;
    const wishes = stations
      .inView()
      .filter(({ call }) => call)
      .map((station) => ({
        station,
        rank: rankOf(station),
        x: Math.round(xOf(station.freqHz)),
        widthPx: Math.ceil(station.call.length * LETTER_PX + PADDING_PX),
        lane: sameSpan ? shown.get(station)?.lane : undefined,
      }))
      .sort((a, b) => b.rank - a.rank);
    const places = layOutLabels(wishes, Math.floor(clientHeight / LANE_PX), clientWidth);

    const previous = shown;
    shown = new Map();
    wishes.forEach(({ station, x, widthPx }, index) => {
      const place = places[index];
      if (!place) return;
      const { label, stem } = previous.get(station) ?? createLabel(station);
      shown.set(station, { label, stem, lane: place.lane });
      const bottom = `${place.lane * LANE_PX + 4}px`;
      Object.assign(label.style, { left: `${place.left}px`, width: `${widthPx}px`, bottom });
      Object.assign(stem.style, { left: `${x}px`, height: bottom });
      setText(label, station.call);
      label.classList.toggle("selected", station === selection.station);
      label.classList.toggle("watched", watchList.has(station));
      label.classList.toggle("closed", station.closed);
    });
    for (const [station, { label, stem }] of previous) {
      if (!shown.has(station)) [label, stem].forEach((element) => element.remove());
    }
    const hidden = wishes.length - shown.size;
    setText(find("#unlabelled"), hidden > 0 ? `Zoom in for ${hidden} more` : "");
    find("#marker").hidden = !selection.exists;
    find("#marker").style.width = `${xOf(lowHz + MARKER_WIDTH_HZ)}px`;
    find("#marker").style.left = `${xOf(selection.freqHz)}px`;
  }

  const redraw = batched(draw);
  stations.onChange(batched(draw, REDRAW_MS));
  receivers.onChange(redraw);
  selection.onChange(redraw);
  watchList.onChange(redraw);
  new ResizeObserver(redraw).observe(strip);
}
