// A scrolling list that only has elements for the rows in view, and keeps still under the pointer.
import { batched, create } from "./dom.js";
import { clamp } from "./numbers.js";

const SPARE_ROWS = 4;
const REDRAW_MS = 100;
// A pointer that has not moved for this long is parked, not aiming.
const HOLD_MS = 30_000;

/**
 * @template Item
 * @typedef {object} Content
 * @property {() => Item[]} items in their proper order
 * @property {string[]} cells a class for each cell of a row
 * @property {(row: HTMLElement, cells: HTMLElement[], item: Item) => void} fill
 * @property {(item: Item) => void} choose
 * @property {(waiting: number) => void} drawn told how many items are held back
 * @property {boolean} [choosesOnArrow] otherwise it takes Enter
 */

/** @template {object} Item */
export class Rows {
  #scroller;
  #content;
  #sheet = create("div", { className: "sheet" });
  /** @type {Item[]} */
  #order = [];
  /** @type {Map<Item, HTMLElement>} */
  #elements = new Map();
  /** @type {Item | undefined} where the arrow keys start from */
  #active;
  #holdTimer = 0;
  #mustReorder = false;
  #rowPx = 1;
  #lastId = 0;
  refresh = batched(() => this.#draw(), REDRAW_MS);
  #refreshNow = batched(() => this.#draw());

  /**
   * @param {HTMLElement} scroller
   * @param {Content<Item>} content
   */
  constructor(scroller, content) {
    this.#scroller = scroller;
    this.#content = content;
    scroller.append(this.#sheet);
    scroller.addEventListener("scroll", this.#refreshNow, { passive: true });
    scroller.addEventListener("pointermove", () => this.#hold(true));
    scroller.addEventListener("pointerdown", () => this.#hold(true));
    scroller.addEventListener("pointerleave", () => this.#hold(false));
    scroller.addEventListener("keydown", (event) => this.#onKey(event));
    new ResizeObserver(() => {
      this.#rowPx = parseFloat(getComputedStyle(scroller).getPropertyValue("--row"));
      this.#refreshNow();
    }).observe(scroller);
  }

  /** Draws the items in their order even under the pointer, since the user asked for a change. */
  reorder() {
    this.#mustReorder = true;
    this.#refreshNow();
  }

  /** @param {Item | undefined} item is scrolled into view */
  activate(item) {
    this.#active = item;
    this.#draw();
    const topPx = (item ? this.#order.indexOf(item) : -1) * this.#rowPx;
    const { scrollTop, clientHeight } = this.#scroller;
    if (topPx < 0 || clientHeight === 0) return;
    this.#scroller.scrollTop = clamp(scrollTop, topPx + this.#rowPx - clientHeight, topPx);
  }

  /** @param {boolean} held */
  #hold(held) {
    clearTimeout(this.#holdTimer);
    this.#holdTimer = held ? setTimeout(() => this.#hold(false), HOLD_MS) : 0;
    if (!held) this.refresh();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Enter" && this.#active) this.#content.choose(this.#active);
    const page = Math.floor(this.#scroller.clientHeight / this.#rowPx);
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page };
    const step = { ...steps, Home: -Infinity, End: Infinity }[event.key];
    if (step === undefined || this.#order.length === 0) return;
    event.preventDefault();
    const index = this.#active ? this.#order.indexOf(this.#active) : -1;
    const item = this.#order[clamp(index + step, 0, this.#order.length - 1)];
    this.activate(item);
    if (this.#content.choosesOnArrow) this.#content.choose(item);
  }

  /** Takes the new order, and gives the scroll position that keeps the top row where it is. */
  #adopt(/** @type {Item[]} */ items, /** @type {number} */ scrollPx) {
    const top = Math.floor(scrollPx / this.#rowPx);
    const movedTo = scrollPx > 0 ? items.indexOf(this.#order[top]) : -1;
    this.#order = items;
    this.#mustReorder = false;
    return movedTo < 0 ? scrollPx : scrollPx + (movedTo - top) * this.#rowPx;
  }

  #draw() {
    const { scrollTop, clientHeight } = this.#scroller;
    const items = this.#content.items();
    const held = this.#holdTimer && !this.#mustReorder && this.#order.length > 0;
    const shown = new Set(held ? this.#order : []);
    const waiting = held ? items.filter((item) => !shown.has(item)).length : 0;
    const wantedPx = held ? scrollTop : this.#adopt(items, scrollTop);
    const heightPx = this.#order.length * this.#rowPx;
    this.#sheet.style.height = `${heightPx}px`;
    if (wantedPx !== scrollTop) this.#scroller.scrollTop = wantedPx;

    const scrollPx = Math.min(wantedPx, heightPx - clientHeight);
    const first = Math.max(Math.floor(scrollPx / this.#rowPx) - SPARE_ROWS, 0);
    const count = Math.ceil(clientHeight / this.#rowPx) + 2 * SPARE_ROWS;
    this.#place(this.#order.slice(first, first + count), first);
    this.#content.drawn(waiting);
  }

  /**
   * @param {Item[]} visible
   * @param {number} first the index of the first of them
   */
  #place(visible, first) {
    for (const [item, row] of this.#elements) {
      if (visible.includes(item)) continue;
      row.remove();
      this.#elements.delete(item);
    }
    this.#sheet.style.paddingTop = `${first * this.#rowPx}px`;
    visible.forEach((item, index) => {
      const row = this.#elements.get(item) ?? this.#createRow(item);
      const occupant = this.#sheet.children[index] ?? null;
      if (occupant !== row) this.#sheet.insertBefore(row, occupant);
      row.ariaPosInSet = String(first + index + 1);
      row.ariaSetSize = String(this.#order.length);
      row.ariaSelected = String(item === this.#active);
      this.#content.fill(row, /** @type {HTMLElement[]} */ ([...row.children]), item);
    });
    const activeId = this.#active && this.#elements.get(this.#active)?.id;
    if (activeId) this.#scroller.setAttribute("aria-activedescendant", activeId);
    else this.#scroller.removeAttribute("aria-activedescendant");
  }

  /** @param {Item} item */
  #createRow(item) {
    const cells = this.#content.cells.map((className) => create("span", { className }));
    const id = `${this.#scroller.id}-${++this.#lastId}`;
    const row = create("div", { className: "row", role: "option", id }, ...cells);
    row.addEventListener("click", () => {
      this.activate(item);
      this.#content.choose(item);
    });
    this.#elements.set(item, row);
    return row;
  }
}
