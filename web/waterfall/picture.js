// The waterfall's picture. It keeps its rows, so that it can be drawn again at any zoom.

/** @import { Range } from "../receivers.js" */
/** @typedef {Range & { shades: Uint8Array }} Row */

const MAX_ROWS = 600;
// Rows slide in over this time, which hides how unevenly they come.
const SLIDE_MS = 350;
const MAX_SLIDE_PX = 80;
const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)");

// From night blue through to brass, ever lighter, so that it reads without colour vision too.
const COLOUR_STOPS = [
  [6, 9, 18],
  [13, 24, 50],
  [24, 62, 104],
  [52, 122, 146],
  [190, 164, 84],
  [248, 204, 96],
  [255, 247, 220],
];
const PALETTE = new Uint32Array(
  Uint8Array.from({ length: 4 * 256 }, (_, index) => {
    const place = (Math.floor(index / 4) / 256) * (COLOUR_STOPS.length - 1);
    const [from, to] = [0, 1].map(
      (next) => COLOUR_STOPS[Math.floor(place) + next][index % 4] ?? 255,
    );
    return from + (to - from) * (place % 1);
  }).buffer,
);

export class Picture {
  #canvas;
  #context;
  /** @type {Row[]} newest first */
  #rows = [];
  #undrawn = 0;
  /** @type {Range} */
  #range = { lowHz: 0, highHz: 1 };
  #rowPx = 1;
  #slidePx = 0;
  /** @type {Animation | undefined} */
  #slide;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    this.#context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  clear() {
    this.#rows = [];
    this.#context.clearRect(0, 0, this.#canvas.width, this.#canvas.height);
  }

  /** @param {Row} row */
  add(row) {
    this.#rows.unshift(row);
    this.#rows.length = Math.min(this.#rows.length, MAX_ROWS);
    this.#undrawn++;
  }

  /**
   * Draws everything anew.
   * @param {Range} range
   * @param {{ columns: number, heightPx: number, rowPx: number }} size
   */
  reshape(range, { columns, heightPx, rowPx }) {
    this.#range = range;
    this.#rowPx = rowPx;
    this.#canvas.width = columns;
    this.#canvas.height = Math.min(Math.ceil((heightPx + MAX_SLIDE_PX) / rowPx), MAX_ROWS);
    this.#canvas.style.height = `${this.#canvas.height * rowPx}px`;
    this.#paint(this.#rows.length);
  }

  drawNewRows() {
    const count = this.#undrawn;
    if (count === 0) return;
    this.#context.drawImage(this.#canvas, 0, count);
    this.#paint(count);
    if (REDUCED_MOTION.matches) return;
    const progress = this.#slide?.effect?.getComputedTiming().progress ?? 1;
    this.#slidePx = Math.min(this.#slidePx * (1 - progress) + count * this.#rowPx, MAX_SLIDE_PX);
    this.#slide?.cancel();
    const transform = [`translateY(${-this.#slidePx}px)`, "translateY(0)"];
    this.#slide = this.#canvas.animate({ transform }, SLIDE_MS);
  }

  /** @param {number} count of the newest rows */
  #paint(count) {
    this.#undrawn = 0;
    const { width, height } = this.#canvas;
    const rows = this.#rows.slice(0, Math.min(count, height));
    if (rows.length === 0) return;
    const image = new ImageData(width, rows.length);
    const pixels = new Uint32Array(image.data.buffer);
    rows.forEach((row, y) =>
      project(row, this.#range, pixels.subarray(y * width, (y + 1) * width)),
    );
    this.#context.putImageData(image, 0, 0);
  }
}

/**
 * @param {Row} row
 * @param {Range} range
 * @param {Uint32Array} pixels
 */
function project({ shades, lowHz, highHz }, range, pixels) {
  const columnHz = (highHz - lowHz) / shades.length;
  const step = (range.highHz - range.lowHz) / pixels.length / columnHz;
  const first = (range.lowHz - lowHz) / columnHz + step / 2 - 0.5;
  const last = shades.length - 1;
  for (let x = 0; x < pixels.length; x++) {
    const place = first + x * step;
    let shade = 0;
    if (place > -1 && place < last + 1) {
      const left = Math.floor(place);
      const from = shades[Math.max(left, 0)];
      shade = from + (shades[Math.min(left + 1, last)] - from) * (place - left);
    }
    pixels[x] = PALETTE[Math.round(shade)];
  }
}
