// An iambic keyer: paddles in, dits and dahs out. It has no clock; the caller gives it the time.

/** @typedef {"dit" | "dah"} Paddle */

export class Iambic {
  ditMs = 60;
  /** Mode B: letting go of a squeeze sends one more element. */
  modeB = false;
  #down = { dit: false, dah: false };
  /** A paddle that was pressed during an element gets its turn even if it is let go. */
  #remembered = { dit: false, dah: false };
  /** @type {Paddle | undefined} the element that is being sent, with its gap */
  #current;

  get busy() {
    return this.#current !== undefined;
  }

  /**
   * @param {Paddle} paddle
   * @param {boolean} down
   */
  set(paddle, down) {
    if (down && !this.#down[paddle]) this.#remembered[paddle] = true;
    this.#down[paddle] = down;
  }

  reset() {
    this.#down = { dit: false, dah: false };
    this.#remembered = { dit: false, dah: false };
    this.#current = undefined;
  }

  /** Call it when a paddle closes while idle, and after each gap. Gives the mark's length, or 0. */
  nextMarkMs() {
    /** @type {Paddle[]} */
    const turns = this.#current === "dit" ? ["dah", "dit"] : ["dit", "dah"];
    const element = turns.find((paddle) => this.#down[paddle] || this.#remembered[paddle]);
    this.#current = element;
    if (!element) return 0;
    const other = element === "dit" ? "dah" : "dit";
    this.#remembered[element] = false;
    this.#remembered[other] ||= this.modeB && this.#down[other];
    return element === "dit" ? this.ditMs : 3 * this.ditMs;
  }
}
