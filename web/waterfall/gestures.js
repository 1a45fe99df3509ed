// Zooming and panning by wheel, drag, pinch and arrow keys.

/** @import { Receivers } from "../receivers.js" */

const WHEEL_PX_PER_DOUBLING = 250;
const WHEEL_LINE_PX = 30;
// A press that moves less than this is a click.
const CLICK_SLOP_PX = 5;
const KEY_PAN_SPANS = 0.15;
export const ZOOM_STEP = 2;

/**
 * @param {HTMLElement} area
 * @param {Receivers} receivers
 * @param {(place: number) => void} onClick from 0 at the left edge to 1 at the right
 */
export function watchGestures(area, receivers, onClick) {
  /** @type {Map<number, number>} the x of each pointer that is down */
  const pointers = new Map();
  let pressX = 0;
  let dragged = false;
  const placeOf = (/** @type {number} */ x) =>
    (x - area.getBoundingClientRect().left) / area.clientWidth;

  area.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const unitPx = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX;
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
        receivers.pan((event.deltaX * unitPx) / area.clientWidth);
      } else {
        const factor = 2 ** ((-event.deltaY * unitPx) / WHEEL_PX_PER_DOUBLING);
        receivers.zoom(factor, placeOf(event.clientX));
      }
    },
    { passive: false },
  );

  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || /** @type {Element} */ (event.target).closest("button")) return;
    area.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event.clientX);
    pressX = event.clientX;
    dragged = pointers.size > 1;
  });

  area.addEventListener("pointermove", ({ pointerId, clientX }) => {
    const lastX = pointers.get(pointerId);
    if (lastX === undefined) return;
    dragged ||= Math.abs(clientX - pressX) > CLICK_SLOP_PX;
    if (!dragged) return;
    const otherX = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, clientX);
    if (otherX === undefined) return receivers.pan((lastX - clientX) / area.clientWidth);
    const apartPx = (/** @type {number} */ x) => Math.max(Math.abs(x - otherX), 4 * CLICK_SLOP_PX);
    receivers.zoom(apartPx(clientX) / apartPx(lastX), placeOf(otherX));
  });

  area.addEventListener("pointerup", ({ pointerId, clientX }) => {
    if (pointers.delete(pointerId) && !dragged) onClick(placeOf(clientX));
  });
  area.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));

  area.addEventListener("keydown", (event) => {
    const act = {
      ArrowLeft: () => receivers.pan(-KEY_PAN_SPANS),
      ArrowRight: () => receivers.pan(KEY_PAN_SPANS),
      ArrowUp: () => receivers.zoom(ZOOM_STEP),
      ArrowDown: () => receivers.zoom(1 / ZOOM_STEP),
    }[event.key];
    if (!act || event.altKey) return;
    event.preventDefault();
    act();
  });
}
