// The selected station: who it is, and all that it has sent.
import { batched, find, saveText, setText } from "../dom.js";
import { formatWhole, formatWithUnit, isRelative } from "../format.js";
import { toast } from "../toasts.js";
import { showTranscript } from "./copy_view.js";

/** @import { Parts } from "../main.js" */

const REDRAW_MS = 100;
const CLOSE_UP_SPAN_HZ = 2400;

/** @param {Parts} parts */
export function setUpDetail({ receivers, stations, selection, watchList }) {
  const transcript = find("#transcript");
  const frequency = () => formatWithUnit(selection.freqHz, isRelative(receivers.current));
  const text = () => selection.station?.copy.text ?? "";

  function draw() {
    const { station } = selection;
    find("#station").hidden = !selection.exists;
    if (!selection.exists) return;
    const facts = station && [
      `${formatWhole(station.wpm)} WPM`,
      `${formatWhole(station.snrDb)} dB`,
      station.country,
      station.closed ? "silent" : "",
    ];
    setText(find("#station h2"), station?.call || (station ? "Unknown call" : "Nobody here"));
    setText(find("#station .facts"), [frequency(), ...(facts ?? [])].filter(Boolean).join(" · "));
    find("#station-watch").hidden = !station?.call;
    find("#station-watch").ariaPressed = String(watchList.lists(station?.call ?? ""));
    showTranscript(transcript, station);
  }

  async function copy() {
    try {
      await navigator.clipboard.writeText(text());
      toast("Copied.");
    } catch {
      // Browsers offer the clipboard only over HTTPS and on localhost.
      getSelection()?.selectAllChildren(transcript);
      toast("The text is selected; copy it from there.");
    }
  }

  function save() {
    const name = `${selection.station?.call || "station"} ${frequency()}`;
    saveText(`${name.replace(/[^\w.]+/g, "-")}.txt`, `${text()}\n`);
  }

  function zoom() {
    if (!selection.exists) return;
    receivers.show(
      selection.freqHz - CLOSE_UP_SPAN_HZ / 2,
      selection.freqHz + CLOSE_UP_SPAN_HZ / 2,
    );
  }

  const redraw = batched(draw, REDRAW_MS);
  stations.onChange(redraw);
  selection.onChange(draw);
  watchList.onChange(draw);
  find("#station-copy").onclick = copy;
  find("#station-save").onclick = save;
  find("#station-zoom").onclick = zoom;
  find("#station-watch").onclick = () => watchList.toggle(selection.station?.call ?? "");
  find("#station-close").onclick = () => selection.clear();
}
