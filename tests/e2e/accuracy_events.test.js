// What events say beyond their letters. Times here are counted in samples, not by a clock.
import assert from "node:assert/strict";
import { test } from "node:test";
import { median, quantile } from "../bench/numbers.js";
import { letterDelays } from "../bench/score_copy.js";
import { scoreSpots } from "../bench/score_spots.js";
import { skim } from "../bench/skim.js";
import * as trials from "../bench/trials.js";

const SEED = 1;

function assertAtMost(what, value, goal) {
  assert.ok(value <= goal, `${what} is ${value}, and the goal ${goal}`);
}

test("final text keeps up with a clear signal, and drafts come sooner", () => {
  const delays = trials.LATENCY_SCENES.flatMap((scene) => letterDelays(skim({ scene }, SEED)));
  const finalsS = delays.map(({ finalS }) => finalS);
  assert.ok(delays.length > 1000);
  // The rest are a station's first letters, which wait until it is known to be Morse.
  assertAtMost("the 95th percentile of the delay", quantile(finalsS, 0.95), trials.LATENCY_GOAL_S);
  assert.ok(median(delays.map(({ shownS }) => shownS)) < median(finalsS));
});

test("contest spots come soon, with the station's frequency, speed and strength", () => {
  const trial = trials.SPOT_TRIALS.find(({ scene }) => scene === "contest");
  const found = scoreSpots(skim(trial, SEED)).wanted.filter(({ spot }) => spot);
  assertAtMost("the delay", median(found.map(({ spot, dueS }) => spot.t - dueS)), trial.delayS);
  for (const [field, goal] of Object.entries(trials.SPOT_ERROR_GOALS)) {
    const errors = found.map((station) => Math.abs(station.spot[field] - station[field]));
    assertAtMost(`the error in ${field}`, median(errors), goal);
  }
});
