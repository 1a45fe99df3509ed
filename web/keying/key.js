// The transmitter's key: who holds it, and this page's hold on it.
import { sentence } from "../format.js";
import { toast } from "../toasts.js";

/** @import { Link } from "../link.js" */
/** @import { KeyState } from "./messages.js" */

const HEARTBEAT_MS = 200;

export class Key {
  /** @type {KeyState} */
  state = { state: "off" };
  /** The last one that worked, so that taking the key again is one click. Never stored. */
  #token = "";
  #heartbeat = 0;
  /** @type {(() => void)[]} */
  #listeners = [];
  /** @type {(() => void)[]} */
  #stopListeners = [];
  #link;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
    link.on("hello", () => link.tell({ type: "key_watch" }));
    link.on("key_state", (state) => this.#adopt(state));
    link.on("key_stopped", ({ reason, message }) => {
      const asked = reason === "stop" || reason === "released";
      if (this.held && !asked) toast(`Stopped. ${sentence(message)}`, { tone: "bad" });
      this.#announceStop();
    });
    link.on("lost", () => {
      if (this.held) toast("The connection was lost, and the key with it.", { tone: "bad" });
      this.#adopt({ state: this.state.state, refusal: "there is no connection to the server" });
    });
    // A hidden tab's timers are too slow to keep the key, and nobody is watching the transmitter.
    document.addEventListener("visibilitychange", () => document.hidden && this.release());
  }

  get held() {
    return Boolean(this.state.yours);
  }

  get knowsToken() {
    return this.#token !== "";
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @param {() => void} listener for when sending is cut short, by anyone */
  onStop(listener) {
    this.#stopListeners.push(listener);
  }

  /**
   * Takes it from whoever holds it.
   * @param {string} typedToken or "" for the last one
   * @param {string} name
   */
  async take(typedToken, name) {
    const token = typedToken || this.#token;
    const force = Boolean(this.state.holder);
    this.#token = "";
    await this.#link.ask({ type: "key_take", token, name: name || undefined, force });
    this.#token = token;
    this.#listeners.forEach((listener) => listener());
  }

  release() {
    if (!this.held) return;
    this.#link.tell({ type: "key_release" });
    this.#announceStop();
  }

  stop() {
    if (!this.held) return;
    this.#link.tell({ type: "key_stop" });
    this.#announceStop();
  }

  #announceStop() {
    this.#stopListeners.forEach((listener) => listener());
  }

  /** @param {KeyState} state */
  #adopt(state) {
    const wasHeld = this.held;
    this.state = state;
    if (this.held && !wasHeld) {
      const beat = () => this.#link.tell({ type: "key_alive", t_ms: performance.now() });
      this.#heartbeat = setInterval(beat, HEARTBEAT_MS);
    } else if (wasHeld && !this.held) {
      clearInterval(this.#heartbeat);
      this.#announceStop();
    }
    this.#listeners.forEach((listener) => listener());
  }
}
