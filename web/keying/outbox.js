// Keeps the server's queue of text the same as what the operator has typed.

/** @import { KeyProgress } from "./messages.js" */

// Keeps a request within the server's limit on its size.
const MAX_REQUEST_LETTERS = 500;
const MAX_SENT_LETTERS = 1000;

export class Outbox {
  /** @type {string[]} what the operator sees, a code point each */
  typed = [];
  /** How many of those have been keyed, can no longer be edited, and are in the server's queue. */
  sent = 0;
  fixed = 0;
  #length = 0;
  /** New text waits here until it is let go. */
  holding = false;
  /** @type {string[]} what the server has or had at each place; a stop may come a letter late */
  #known = [];
  /** The server's position of the first letter that is kept. */
  #base = 0;
  #asking = false;
  #send;
  #onChange;

  /**
   * @param {(at: number, text: string) => Promise<unknown>} send replaces the queue from `at` on
   * @param {(refusal?: Error) => void} onChange
   */
  constructor(send, onChange) {
    this.#send = send;
    this.#onChange = onChange;
  }

  /** How many of the typed letters the server has. */
  get queued() {
    return Math.min(sharedLength(this.typed, this.#known), this.#length);
  }

  /** For a new hold on the key, whose positions start from 0. */
  reset() {
    this.typed = [];
    this.#known = [];
    this.sent = this.fixed = this.#length = this.#base = 0;
    this.#onChange();
  }

  /**
   * Gives false, and changes nothing, if that would alter letters that have gone.
   * @param {string} text
   */
  edit(text) {
    const typed = [...text];
    const allowed = sharedLength(typed, this.typed) >= Math.min(this.fixed, this.typed.length);
    if (allowed) this.typed = typed;
    this.#onChange();
    if (allowed) void this.#reconcile();
    return allowed;
  }

  /** @param {boolean} holding */
  hold(holding) {
    this.holding = holding;
    this.#onChange();
    void this.#reconcile();
  }

  /** Forgets what has not been keyed, as the server does when it stops. */
  drop() {
    this.fixed = this.#length = this.sent;
    this.#showQueue();
    this.#onChange();
  }

  /** @param {KeyProgress} progress */
  follow({ sent, fixed, length, unsent }) {
    const wasInStep = this.queued === this.typed.length && this.queued === this.#length;
    const surprising = length - this.#base !== this.#length;
    this.sent = sent - this.#base;
    this.fixed = fixed - this.#base;
    this.#length = length - this.#base;
    while (this.#known.length < this.#length) this.#known.push(" ");
    [...unsent].forEach((letter, index) => (this.#known[this.sent + index] = letter));
    // A stop, the robot, or an edit that came too late: what is on the air is the truth.
    const overtaken = surprising || this.queued < this.fixed;
    if (!this.#asking && (wasInStep || overtaken)) this.#showQueue();
    if (!this.#asking && this.sent > MAX_SENT_LETTERS)
      this.#forget(this.sent - MAX_SENT_LETTERS / 2);
    this.#onChange();
  }

  #showQueue() {
    this.typed = this.#known.slice(0, this.#length);
  }

  /** @param {number} count */
  #forget(count) {
    this.typed.splice(0, count);
    this.#known.splice(0, count);
    this.#base += count;
    this.sent -= count;
    this.fixed -= count;
    this.#length -= count;
  }

  /** One request at a time. A refused one is not repeated until the operator types again. */
  async #reconcile() {
    if (this.#asking) return;
    const at = wholeSymbols(this.typed, this.queued);
    const most = this.holding ? at : Math.min(at + MAX_REQUEST_LETTERS, this.typed.length);
    const letters = this.typed.slice(at, wholeSymbols(this.typed, most));
    if (at === this.#length && letters.length === 0) return;
    const asked = this.typed;
    let refusal;
    this.#asking = true;
    try {
      await this.#send(this.#base + at, letters.join(""));
      this.#known.splice(at, Infinity, ...letters);
      this.#length = this.#known.length;
    } catch (error) {
      refusal = /** @type {Error} */ (error);
      if (this.queued < this.fixed) this.#showQueue();
    }
    this.#asking = false;
    this.#onChange(refusal);
    if (!refusal || this.typed !== asked) await this.#reconcile();
  }
}

/**
 * @param {string[]} a
 * @param {string[]} b
 */
function sharedLength(a, b) {
  const index = a.findIndex((letter, i) => letter !== b[i]);
  return index < 0 ? a.length : index;
}

/**
 * The nearest end at or before `end` that is not inside a prosign such as <SK>.
 * @param {string[]} letters
 * @param {number} end
 */
function wholeSymbols(letters, end) {
  const head = letters.slice(0, end);
  const opening = head.indexOf("<", head.lastIndexOf(">") + 1);
  return opening < 0 ? end : opening;
}
