// A straight key or a pair of paddles, worked from the keyboard or by touch.
import { create, setText } from "../dom.js";
import { ditSeconds } from "../numbers.js";
import { remembered } from "../preferences.js";
import { Iambic } from "./iambic.js";
import { Sidetone } from "./sidetone.js";

/** Paddle adapters for USB pose as the Control keys or the brackets. */
const SIDES = new Map([
  ["Space", 0],
  ["ArrowLeft", 0],
  ["BracketLeft", 0],
  ["ControlLeft", 0],
  ["ArrowRight", 1],
  ["BracketRight", 1],
  ["ControlRight", 1],
]);
const MODES = { straight: "Straight key", a: "Iambic A", b: "Iambic B" };

export class HandKey {
  #mode = create("select", { ariaLabel: "Kind of key" });
  #swapped = create("input", { type: "checkbox" });
  #swapLabel = create("label", {}, this.#swapped, "Swap");
  #pads = [0, 1].map(() => create("div", { className: "pad" }));
  // Keys work only while this has the focus, so that typing elsewhere never keys a transmitter.
  #area = create("div", { className: "pads", tabIndex: 0, role: "application" }, ...this.#pads);
  /** @type {Map<string | number, number>} the side of each key or pointer that is pressed */
  #pressed = new Map();
  #iambic = new Iambic();
  #sidetone = new Sidetone();
  #timer = 0;
  #down = false;
  #lastEdgeMs = 0;
  #enabled = true;
  #wpm;
  #onEdge;

  /**
   * @param {HTMLElement} parent
   * @param {() => number} wpm of the paddles
   * @param {(down: boolean, timeMs: number) => void} onEdge
   */
  constructor(parent, wpm, onEdge) {
    this.#wpm = wpm;
    this.#onEdge = onEdge;
    this.#mode.append(...Object.entries(MODES).map(([value, name]) => new Option(name, value)));
    remembered("key-mode", this.#mode).addEventListener("change", () => this.#label());
    remembered("key-swapped", this.#swapped).addEventListener("change", () => this.#label());
    parent.append(create("div", { className: "kind" }, this.#mode, this.#swapLabel), this.#area);
    this.#label();
    this.#listen();
  }

  /** @param {boolean} enabled */
  enable(enabled) {
    if (!enabled) this.lift();
    this.#enabled = enabled;
    this.#area.ariaDisabled = String(!enabled);
  }

  /** Key up, now. It stays up until something is pressed anew. */
  lift() {
    clearTimeout(this.#timer);
    this.#pressed.clear();
    this.#iambic.reset();
    this.#sidetone.silence();
    this.#edge(false, performance.now());
    this.#pads.forEach((pad) => pad.classList.remove("pressed"));
  }

  get #isStraight() {
    return this.#mode.value === "straight";
  }

  /** @param {number} side */
  #paddleOf(side) {
    return (side === 1) === this.#swapped.checked ? "dit" : "dah";
  }

  #label() {
    this.lift();
    const [left, right] = [0, 1].map((side) => this.#paddleOf(side));
    setText(this.#pads[0], this.#isStraight ? "Press here, or Space" : `← ${left}`);
    setText(this.#pads[1], `${right} →`);
    this.#pads[1].hidden = this.#swapLabel.hidden = this.#isStraight;
    this.#area.ariaLabel = this.#isStraight
      ? "Straight key: hold Space"
      : `Paddles: left arrow for ${left}, right arrow for ${right}`;
  }

  #listen() {
    const area = this.#area;
    for (const type of /** @type {const} */ (["keydown", "keyup"])) {
      area.addEventListener(type, (event) => {
        if (!SIDES.has(event.code)) return;
        event.preventDefault();
        const side = type === "keydown" ? SIDES.get(event.code) : undefined;
        if (!event.repeat) this.#press(event.code, side, event.timeStamp);
      });
    }
    this.#pads.forEach((pad, side) => {
      pad.addEventListener("pointerdown", ({ pointerId, button, timeStamp }) => {
        pad.setPointerCapture(pointerId);
        if (button === 0) this.#press(pointerId, side, timeStamp);
      });
      for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
        pad.addEventListener(type, (event) =>
          this.#press(event.pointerId, undefined, event.timeStamp),
        );
      }
    });
    area.addEventListener("contextmenu", (event) => event.preventDefault());
    // After any of these, the release would never be seen.
    area.addEventListener("blur", () => this.lift());
    addEventListener("blur", () => this.lift());
    document.addEventListener("visibilitychange", () => this.lift());
  }

  /**
   * @param {string | number} source
   * @param {number | undefined} side or undefined for a release
   * @param {number} timeMs
   */
  #press(source, side, timeMs) {
    if (!this.#enabled) return;
    if (side !== undefined) this.#pressed.set(source, this.#isStraight ? 0 : side);
    else if (!this.#pressed.delete(source)) return;
    const closed = [0, 1].map((each) => [...this.#pressed.values()].includes(each));
    this.#pads.forEach((pad, each) => pad.classList.toggle("pressed", closed[each]));
    if (this.#isStraight) {
      this.#sidetone.key(closed[0]);
      this.#edge(closed[0], timeMs);
    } else {
      closed.forEach((down, each) => this.#iambic.set(this.#paddleOf(each), down));
      if (!this.#iambic.busy) this.#startElement(timeMs);
    }
  }

  /**
   * Edges carry the time when they were due, so that a late timer does not spoil the rhythm.
   * @param {number} dueMs
   */
  #startElement(dueMs) {
    const ditMs = 1000 * ditSeconds(this.#wpm());
    Object.assign(this.#iambic, { ditMs, modeB: this.#mode.value === "b" });
    const markMs = this.#iambic.nextMarkMs();
    if (markMs === 0) return;
    // After a stall, catching up would send elements that the operator never heard.
    const startMs = performance.now() - dueMs > ditMs ? performance.now() : dueMs;
    this.#sidetone.key(true);
    this.#sidetone.key(false, markMs / 1000);
    this.#edge(true, startMs);
    this.#at(startMs + markMs, () => {
      this.#edge(false, startMs + markMs);
      this.#at(startMs + markMs + ditMs, () => this.#startElement(startMs + markMs + ditMs));
    });
  }

  /**
   * @param {number} timeMs
   * @param {() => void} act
   */
  #at(timeMs, act) {
    this.#timer = setTimeout(act, timeMs - performance.now());
  }

  /**
   * @param {boolean} down
   * @param {number} timeMs
   */
  #edge(down, timeMs) {
    if (down === this.#down) return;
    this.#down = down;
    this.#lastEdgeMs = Math.max(timeMs, this.#lastEdgeMs);
    this.#area.classList.toggle("down", down);
    this.#onEdge(down, this.#lastEdgeMs);
  }
}
