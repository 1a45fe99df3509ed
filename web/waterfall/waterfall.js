// The waterfall: asks the server for the range in view, and keeps its parts in step.
import { batched, find, setText } from "../dom.js";
import { formatRange, formatWithUnit, isRelative, sentence } from "../format.js";
import { receiverFindings } from "../health.js";
import { clamp } from "../numbers.js";
import { receiverKey } from "../receivers.js";
import { ZOOM_STEP, watchGestures } from "./gestures.js";
import { Levels } from "./levels.js";
import { Picture } from "./picture.js";
import { drawScale } from "./scale.js";

/** @import { Parts } from "../main.js" */
/** @import { Receiver } from "../messages.js" */

const MAX_COLUMNS = 2048;
const BIN_HZ = 4;
// Up to this span the server's close-up is used, in which each dit shows.
const CLOSE_UP = { spanHz: 3000, columns: 256, rowPx: 2 };
// Keeps a drag well within the server's limit on requests.
const REQUEST_REST_MS = 150;
const CLICK_REACH_PX = 12;

/** @param {Parts} parts */
export function setUpWaterfall({ link, receivers, stations, selection }) {
  const area = find("#scope");
  const frame = find("#picture");
  const picture = new Picture(find("#picture canvas", HTMLCanvasElement));
  const levels = new Levels();
  let [shownKey, shownShape, requested, refusal] = ["", "", "", ""];

  const spanHz = () => receivers.range.highHz - receivers.range.lowHz;
  const isCloseUp = () => spanHz() <= CLOSE_UP.spanHz;
  const columns = () => clamp(Math.round(frame.clientWidth * devicePixelRatio), 1, MAX_COLUMNS);
  const freqAt = (/** @type {number} */ place) => receivers.range.lowHz + place * spanHz();

  function wantedRequest() {
    const { current, range } = receivers;
    if (!current || current.remote || document.hidden || !frame.clientWidth || !spanHz()) {
      return { type: "unsubscribe", topic: "waterfall" };
    }
    return {
      type: "subscribe",
      topic: "waterfall",
      node: current.node,
      receiver: current.name,
      low_hz: range.lowHz,
      high_hz: range.highHz,
      close_up: isCloseUp(),
      columns: Math.min(isCloseUp() ? CLOSE_UP.columns : columns(), Math.ceil(spanHz() / BIN_HZ)),
    };
  }

  async function subscribe() {
    const request = wantedRequest();
    if (!link.connected || JSON.stringify(request) === requested) return;
    requested = JSON.stringify(request);
    try {
      await link.ask(request);
      refusal = "";
    } catch (error) {
      // The next status tries again.
      requested = "";
      refusal = link.connected ? sentence(/** @type {Error} */ (error).message) : "";
    }
    redraw();
  }

  function draw() {
    const { current, range } = receivers;
    const relative = isRelative(current);
    setText(find("#scope-note"), refusal || explainBlank(current));
    const size = {
      columns: columns(),
      heightPx: frame.clientHeight,
      rowPx: isCloseUp() ? CLOSE_UP.rowPx : 1,
    };
    const shape = JSON.stringify([range, size, relative]);
    if (shape === shownShape || !spanHz() || !frame.clientWidth) return;
    shownShape = shape;
    picture.reshape(range, size);
    drawScale(find("#scale"), range, relative);
    setText(find("#span"), formatRange(range.lowHz, range.highHz, relative));
    find("#zoom-out", HTMLButtonElement).disabled = !receivers.isZoomed;
    find("#zoom-all", HTMLButtonElement).disabled = !receivers.isZoomed;
  }

  const redraw = batched(draw);
  const resubscribe = batched(subscribe, REQUEST_REST_MS);
  const drawNewRows = batched(() => picture.drawNewRows());

  receivers.onChange(() => {
    if (receivers.key !== shownKey) {
      shownKey = receivers.key;
      picture.clear();
      levels.reset();
    }
    redraw();
    resubscribe();
  });
  new ResizeObserver(() => {
    if (!receivers.status) return;
    redraw();
    resubscribe();
  }).observe(frame);
  document.addEventListener("visibilitychange", subscribe);
  link.on("lost", () => (requested = ""));
  link.on("waterfall", (message) => {
    if (receiverKey(message) !== receivers.key) return;
    for (const shades of levels.shade(message)) {
      picture.add({ shades, lowHz: message.low_hz, highHz: message.high_hz });
    }
    drawNewRows();
  });

  watchGestures(area, receivers, (place) => {
    const near = stations.nearest(freqAt(place), (CLICK_REACH_PX / area.clientWidth) * spanHz());
    if (near) selection.choose(near);
    else if (receivers.current) selection.tuneTo(freqAt(place));
  });
  area.addEventListener("pointermove", ({ clientX }) => {
    const freqHz = freqAt((clientX - area.getBoundingClientRect().left) / area.clientWidth);
    setText(find("#pointed"), formatWithUnit(freqHz, isRelative(receivers.current)));
  });
  area.addEventListener("pointerleave", () => setText(find("#pointed"), ""));

  const zoom = (/** @type {number} */ factor) => {
    const place = (selection.freqHz - receivers.range.lowHz) / spanHz();
    receivers.zoom(factor, place >= 0 && place <= 1 ? place : 0.5);
  };
  find("#zoom-in").onclick = () => zoom(ZOOM_STEP);
  find("#zoom-out").onclick = () => zoom(1 / ZOOM_STEP);
  find("#zoom-all").onclick = () => receivers.show(-Infinity, Infinity);
}

/** @param {Receiver | undefined} receiver */
function explainBlank(receiver) {
  if (!receiver) return "Waiting for a node to report its receivers.";
  const grave = receiverFindings(receiver).find(({ tone }) => tone === "bad");
  if (grave) return grave.detail;
  if (receiver.remote) return `The waterfall and sound are on the page of node ${receiver.node}.`;
  return receiver.state === "ended" ? "The input has ended." : "";
}
