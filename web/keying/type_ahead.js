// The box that text is typed into. A copy of the text lies under it, to colour what has been sent.
import { create, find, setText } from "../dom.js";
import { complain } from "../toasts.js";
import { Outbox } from "./outbox.js";

/** @import { Link } from "../link.js" */
/** @import { Key } from "./key.js" */

export class TypeAhead {
  #box = find("#outbox textarea", HTMLTextAreaElement);
  #spans = ["sent", "fixed", "queued", "waiting"].map((className) => create("span", { className }));
  #outbox;
  #key;

  /**
   * @param {Link} link
   * @param {Key} key
   */
  constructor(link, key) {
    this.#key = key;
    find("#outbox .mirror").append(...this.#spans);
    const outbox = new Outbox(
      (at, text) => link.ask({ type: "key_text", at, text }),
      (refusal) => this.#draw(refusal),
    );
    this.#outbox = outbox;
    link.on("key_progress", (progress) => outbox.follow(progress));
    key.onStop(() => outbox.drop());
    key.onChange(() => {
      if (key.held && this.#box.readOnly) outbox.reset();
      this.#box.readOnly = !key.held;
      this.#box.placeholder = key.held
        ? "Type here; it is sent as you type."
        : "Take the key to send.";
    });
    this.#box.addEventListener("input", () => outbox.edit(this.#box.value));
    this.#box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !outbox.holding) return;
      event.preventDefault();
      outbox.hold(false);
    });
    find("#send-hold").onclick = () => {
      outbox.hold(!outbox.holding);
      this.focus();
    };
  }

  focus() {
    this.#box.focus();
  }

  /** @param {string} words go after whatever is there */
  add(words) {
    const { value } = this.#box;
    if (!this.#key.held) return;
    this.#outbox.edit(`${value}${/\S$/.test(value) ? " " : ""}${words} `);
    find("#outbox").scrollTop = find("#outbox").scrollHeight;
  }

  /** @param {Error} [refusal] */
  #draw(refusal) {
    const { typed, sent, fixed, queued, holding } = this.#outbox;
    const ends = [0, sent, fixed, Math.max(queued, fixed), typed.length];
    this.#spans.forEach((span, index) => {
      setText(span, typed.slice(ends[index], ends[index + 1]).join(""));
    });
    if (this.#box.value !== typed.join("")) this.#box.value = typed.join("");
    find("#send-hold").ariaPressed = String(holding);
    if (refusal && this.#key.held) complain(refusal);
  }
}
