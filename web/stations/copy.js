// What one station has sent: its final letters, which of them are doubtful, and its draft.

/** How many letters are kept: enough for a row, or for the selected station all the server has. */
export const ROW_LETTERS = 400;
export const TRANSCRIPT_LETTERS = 8192;

const DOUBTFUL_BELOW = 0.7;
// Trimming in batches spares redrawing a whole transcript for each new letter.
const TRIM_TO = 0.75;
// An overlap shorter than this may be chance.
const LEAST_OVERLAP = 8;
const CALL_SHAPE =
  /(?<!\S)(?:[A-Z\d]{1,4}\/)?(?:[A-Z]{1,2}|[A-Z]\d|\d[A-Z]{1,2})\d{1,4}[A-Z]{1,5}(?:\/[A-Z\d]{1,4})?(?!\S)/g;
const [SURE, DOUBTFUL] = ["s", "d"];
/** @type {Record<string, string>} */
const LOOKS = { [SURE]: "", [DOUBTFUL]: "doubtful" };

export class Copy {
  text = "";
  draft = "";
  limit = ROW_LETTERS;
  /** Goes up with every change. */
  revision = 0;
  /** SURE or DOUBTFUL for each letter of the text. */
  #marks = "";
  /** The next letters come from a new channel, which does not start with a space. */
  #paused = false;

  /**
   * @param {string} letters
   * @param {number} confidence
   */
  append(letters, confidence = 1) {
    const added = this.#spaced(letters);
    this.text += added;
    this.#marks += (confidence < DOUBTFUL_BELOW ? DOUBTFUL : SURE).repeat(added.length);
    this.#paused &&= !added;
    this.draft = "";
    this.revision++;
    if (this.text.length <= this.limit) return;
    this.text = this.text.slice(-this.limit * TRIM_TO);
    this.#marks = this.#marks.slice(-this.text.length);
  }

  /** @param {string} letters */
  setDraft(letters) {
    this.draft = this.#spaced(letters);
    this.revision++;
  }

  pause() {
    this.#paused = true;
    this.setDraft("");
  }

  /** @param {string} whole the same text, from further back */
  extend(whole) {
    const ending = this.text.slice(-LEAST_OVERLAP);
    if (whole.length <= this.text.length || !whole.endsWith(ending)) return;
    this.text = whole;
    this.#marks = this.#marks.padStart(whole.length, SURE);
    this.revision++;
  }

  /** @param {string} tail the end of the channel's text, some of which may be here already */
  catchUp(tail) {
    if (this.#paused) return this.append(tail);
    let overlap = tail.length;
    while (!this.text.endsWith(tail.slice(0, overlap))) overlap--;
    const joins = overlap >= Math.min(LEAST_OVERLAP, this.text.length, tail.length);
    this.append(joins ? tail.slice(overlap) : ` … ${tail}`);
  }

  /**
   * The last letters and the draft, cut wherever their look changes.
   * @param {number} most letters
   * @param {string} ownCall
   */
  runs(most, ownCall) {
    const text = this.text.slice(-most);
    const looks = this.#marks
      .slice(-most)
      .split("")
      .map((mark) => LOOKS[mark]);
    /** @type {string[]} the call that each letter is part of */
    const calls = Array(text.length).fill("");
    for (const { 0: call, index } of text.matchAll(CALL_SHAPE)) {
      const look = call === ownCall ? " callsign own" : " callsign";
      for (let i = index; i < index + call.length; i++) looks[i] += look;
      calls.fill(call, index, index + call.length);
    }
    const runs = [];
    for (let start = 0, end = 1; end <= text.length; end++) {
      if (looks[end] === looks[start]) continue;
      runs.push({
        text: text.slice(start, end),
        look: looks[start].trim(),
        callsign: calls[start],
      });
      start = end;
    }
    return this.draft ? [...runs, { text: this.draft, look: "draft", callsign: "" }] : runs;
  }

  /** @param {string} letters */
  #spaced(letters) {
    if (!this.text) return letters.trimStart();
    return letters && this.#paused ? ` ${letters.trimStart()}` : letters;
  }
}
