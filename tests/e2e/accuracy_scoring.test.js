// The benchmark's arithmetic, on runs small enough to score by eye.
import assert from "node:assert/strict";
import { test } from "node:test";
import { crossing, median, quantile } from "../bench/numbers.js";
import { letterDelays, scoreCopy, strayLetters, symbolsOf } from "../bench/score_copy.js";
import { scoreSpots } from "../bench/score_spots.js";

/** Its letters end at 1 s, 2 s and so on. */
function over(slot, freqHz, text, call = "K1AB", role = "cq") {
  const endsS = symbolsOf(text).map((_, index) => index + 1);
  return { slot, freq_hz: freqHz, wander_hz: 0, text, call, role, letter_ends_s: endsS };
}

const event = (type, freqHz, fields) => ({ type, channel: freqHz, freq_hz: freqHz, ...fields });

test("text counts for the nearest station, or else as stray", () => {
  const run = {
    overs: [over(0, 700, "CQ DE"), over(0, 700, "K1AB"), over(1, 750, "TU")],
    events: [
      event("text", 701, { text: "CQ D" }),
      event("draft", 701, { text: "I" }),
      event("text", 745, { text: "TU" }),
      event("text", 702, { text: "K2AB" }),
      event("text", 900, { text: "E ET" }),
    ],
  };
  const scores = scoreCopy(run).map(({ letters, errors }) => `${errors} of ${letters}`);
  assert.deepEqual(scores, ["2 of 10", "0 of 2"]);
  assert.equal(strayLetters(run), 3);
});

test("a letter is shown when a draft first has it right, and a lost one has no delay", () => {
  const events = [
    event("draft", 700, { t: 1.25, text: "K" }),
    event("draft", 700, { t: 1.5, text: "C" }),
    event("text", 700, { t: 2, text: "C" }),
    event("text", 700, { t: 3.75, text: " <SK>" }),
  ];
  assert.deepEqual(letterDelays({ overs: [over(0, 700, "CQ <SK>")], events }), [
    { shownS: 0.5, finalS: 1 },
    { shownS: 0.75, finalS: 0.75 },
  ]);
});

test("a spot is right only with its station's call, kind and frequency", () => {
  const { wanted, spots } = scoreSpots({
    overs: [
      over(0, 700, "CQ K1AB K1AB"),
      over(0, 760, "G3XY", "G3XY", "caller"),
      over(1, 2000, "CQ F5ZZ", "F5ZZ"),
    ],
    events: [
      event("spot", -700, { t: 11, call: "K1AB", kind: "cq" }),
      event("spot", 701, { t: 12, call: "K1AB", kind: "cq" }),
      event("spot", 702, { t: 13, call: "K1AB", kind: "cq" }),
      event("spot", 760, { t: 14, call: "G3XY", kind: "cq" }),
      event("spot", 760, { t: 15, call: "G3XY", kind: "de" }),
      event("spot", 760, { t: 16, call: "G3X", kind: "de" }),
    ],
  });
  const found = wanted.map(({ call, dueS, spot }) => [call, dueS, spot.t]);
  assert.deepEqual(found, [["K1AB", 10, 12]]);
  const verdicts = spots.map(({ right }) => right);
  assert.deepEqual(verdicts, [false, true, false, true, false]);
});

test("the limit is crossed where the errors stay under it", () => {
  const points = [50, 5, 20, 0, 0].map((y, x) => ({ x, y }));
  assert.equal(crossing(points, 10), 2.5);
  assert.equal(crossing(points, 60), -Infinity);
  assert.equal(crossing(points.slice(0, 3), 10), Infinity);
});

test("quantiles", () => {
  assert.deepEqual([median([10, 9, 1]), quantile([10, 9, 1], 1), median([])], [9, 10, NaN]);
});
