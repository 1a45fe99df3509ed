// Holds the whole signal path to the project's goals, one kind of trouble at a time.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import * as trials from "../bench/trials.js";
import { BRASS, brass, mustRun, parseEvents, temporaryFolder } from "./support/brass.js";

const CROWD_SECONDS = 30;

const folder = temporaryFolder();
const [BAND, TRUTH, LOG] = ["band.wav", "truth.txt", "log.jsonl"].map(
  (name) => `${folder}/${name}`,
);

/** Writes the band, and gives the lines of its truth that start with one of the verbs. */
function synth(scene, verbs, options = []) {
  const outputs = ["--truth", TRUTH, "--log", LOG];
  mustRun(BRASS, ["synth", BAND, ...trials.sceneOptions(scene), ...outputs, ...options]);
  const rules = readFileSync(TRUTH, "utf8").split(/\n(?! )/);
  return rules.filter((rule) => verbs.includes(rule.split(" ")[0]));
}

function assertMet(rules, options = []) {
  writeFileSync(TRUTH, rules.join("\n"));
  const { status, signal, stdout, stderr } = brass(["replay", BAND, "--expect", TRUTH, ...options]);
  assert.ok(status === 0, signal ?? stdout + stderr);
}

function assertCopied(scene, errorsPercent) {
  const verbs = ["copy", "max-errors", "max-other-text"];
  assertMet(synth(scene, verbs, ["--errors", errorsPercent]));
}

for (const { wpm, snrDb } of trials.SENSITIVITY_TRIALS) {
  test(`copy at ${wpm} WPM and ${snrDb} dB`, () => {
    assertCopied(`groups --wpm ${wpm} --snr ${snrDb}`, trials.SENSITIVITY_ERRORS_PERCENT);
  });
}

for (const { name, scene, errorsPercent } of trials.COPY_TRIALS) {
  test(`copy: ${name}`, () => assertCopied(scene, errorsPercent));
}

test("copy at the slowest speed", () => assertCopied("slow --wpm 5", 2));
test("copy at the fastest speed", () => assertCopied("fast --wpm 70 --seconds 30", 1));

test("two stations that take turns are each copied from their first letter", () => {
  synth("turns --stations 4", []);
  const overs = parseEvents(readFileSync(LOG, "utf8"));
  assert.ok(overs.length >= 12);
  const opening = (text) => text.split(" ").slice(0, 2).join(" ");
  assertMet(overs.map((over) => `text freq=${over.freq_hz}: ${opening(over.text)}`));
});

for (const { name, scene, errorsPercent } of trials.GHOST_TRIALS) {
  test(`no ghosts: ${name}`, () => {
    const rules = synth(scene, ["copy", "spot", "allow"]);
    assertMet([...rules, `max-errors ${errorsPercent}%`, "max-other-spots 0", "max-other-text 0"]);
  });
}

for (const { name, scene, center, foundPercent, falsePercent } of trials.SPOT_TRIALS) {
  test(`spots: ${name}`, () => {
    const rules = synth(
      scene,
      ["spot", "allow"],
      scene === "crowd" ? ["--seconds", CROWD_SECONDS] : [],
    );
    const limits = [
      `max-missed ${100 - foundPercent}%`,
      `max-other-spots ${Math.floor((rules.length * falsePercent) / 100)} kind=cq,beacon`,
    ];
    assert.ok(rules.some((rule) => rule.startsWith("spot")));
    assertMet([...rules, ...limits], center ? ["--center", center] : []);
  });
}

test("signals that are not Morse give no spot, and almost no text", () => {
  const { scene, strayLetters } = trials.NOT_MORSE_TRIAL;
  synth(scene, []);
  assertMet(["max-other-spots 0", `max-other-text ${strayLetters}`]);
});

test("noise alone gives nothing", () => {
  synth("station --stations 0 --seconds 120", []);
  assertMet(["max-other-spots 0", "max-other-text 0"]);
});
