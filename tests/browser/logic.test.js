// The parts of the page that need no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Iambic } from "../../web/keying/iambic.js";
import { EXERCISES, markCopy, timeMarks } from "../../web/practice/exercises.js";
import { Copy, ROW_LETTERS } from "../../web/stations/copy.js";
import { replayEvents, temporaryFolder, textOf } from "../e2e/support/brass.js";
import { RATE_HZ, TONE_HZ, saverIn, wav } from "../e2e/support/signal.js";

/** Each step is what the paddles do before the next element is due, such as "+dit -dah". */
function paddle(modeB, steps) {
  const keyer = Object.assign(new Iambic(), { ditMs: 1, modeB });
  const sounds = steps.map((step) => {
    for (const move of step.split(" ").filter(Boolean)) keyer.set(move.slice(1), move[0] === "+");
    return { 0: "", 1: ".", 3: "-" }[keyer.nextMarkMs()];
  });
  return sounds.join("");
}

test("paddles repeat, alternate and remember, and mode B adds an element to a squeeze", () => {
  const squeeze = ["+dah", "+dit", "", "-dit -dah", ""];
  assert.equal(paddle(false, squeeze), "-.-");
  assert.equal(paddle(true, squeeze), "-.-.");
  for (const modeB of [false, true]) {
    assert.equal(paddle(modeB, ["+dit", "", "", "-dit", ""]), "...");
    assert.equal(paddle(modeB, ["+dah", "+dit -dit", "", "-dah", ""]), "-.-");
  }
});

test("the decoder reads every letter and figure of the ear practice", () => {
  const text = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 12345 67890";
  const marks = timeMarks(text, 25, 1);
  const samples = new Float32Array(Math.round((marks.at(-1).endS + 3) * RATE_HZ));
  for (const { startS, endS } of marks) {
    for (let i = Math.round((startS + 1) * RATE_HZ); i < (endS + 1) * RATE_HZ; i++) {
      const edge = Math.min(1, 250 * (i / RATE_HZ - 1 - startS), 250 * (endS + 1 - i / RATE_HZ));
      samples[i] = 0.3 * edge * Math.sin((2 * Math.PI * TONE_HZ * i) / RATE_HZ);
    }
  }
  const path = saverIn(temporaryFolder())("ear.wav", wav(samples, 1));
  assert.equal(textOf(replayEvents([path])), text);
  for (const make of Object.values(EXERCISES)) assert.match(make(), /^[A-Z\d]+( [A-Z\d]+)*$/);
});

test("a missed or an extra letter is one mistake", () => {
  const { letters, right, total } = markCopy("DL1ABC K", "d1abc k");
  const missed = letters.filter((each) => !each.right).map(({ letter }) => letter);
  assert.deepEqual([missed, right, total], [["L", " "], 6, 7]);
  const extra = markCopy("K1DE", "KK1DE");
  assert.deepEqual([extra.right, extra.total], [4, 5]);
});

test("copy dims doubtful letters, joins up after a reconnect, and stays bounded", () => {
  const copy = new Copy();
  copy.append("CQ DE K1D", 1);
  copy.append("E", 0.2);
  copy.setDraft(" K");
  assert.deepEqual(
    copy.runs(100, "K1DE").map(({ text, look }) => [text, look]),
    [
      ["CQ DE ", ""],
      ["K1D", "callsign own"],
      ["E", "doubtful callsign own"],
      [" K", "draft"],
    ],
  );
  copy.catchUp("Q DE K1DE PSE K");
  copy.catchUp("UR RST 599 599");
  assert.equal(copy.text, "CQ DE K1DE PSE K … UR RST 599 599");
  for (let i = 0; i < 1000; i++) copy.append(" TEST");
  assert.ok(copy.text.length <= ROW_LETTERS && copy.text.endsWith(" TEST"));
});
