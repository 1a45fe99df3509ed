import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { before, test } from "node:test";
import { BRASS, brass, mustRun, parseEvents, temporaryFolder } from "./support/brass.js";

const TEXT = "CQ CQ DE DL1ABC DL1ABC DL1ABC K";

const folder = temporaryFolder();
const inFolder = { cwd: folder };

before(() => mustRun(BRASS, ["synth", "cq.wav", "--text", TEXT, "--offset", "2.4k"], inFolder));

function replay(expectations, ...options) {
  writeFileSync(`${folder}/cq.txt`, expectations);
  return brass(
    ["replay", "cq.wav", "--center", "7020k", "--expect", "cq.txt", ...options],
    inFolder,
  );
}

test("the truth that synth writes is met, and another band's is not", () => {
  for (const seed of [1, 2]) {
    mustRun(BRASS, ["synth", `${seed}.wav`, "--seed", seed, "--truth", `${seed}.txt`], inFolder);
  }
  const report = mustRun(BRASS, ["replay", "1.wav", "--expect", "1.txt"], inFolder);
  assert.match(report, /^Spots: 1 of 1 found.*\nCopy: .*\nPASS.*\n$/);
  assert.equal(brass(["replay", "1.wav", "--expect", "2.txt"], inFolder).status, 1);
});

test("a file typed by hand, on any system, is met", () => {
  const lines = [
    "\ufeff# Sunday",
    "spot dl1abc freq=7022.4k kind=cq",
    "text: de dl1abc",
    "  dl1abc",
  ];
  const { status, stdout } = replay(lines.join("\r\n"));
  assert.equal(status, 0, stdout);
  assert.match(stdout, /Spots: 1 of 1 found\nTexts: 1 of 1 found\nPASS/);
});

test("each miss is printed with its line, and the status is 1", () => {
  const lines = ["spot G3XYZ", "spot DL1ABC freq=7030k", `copy: ${TEXT.replace("DE", "TEST")}`];
  const { status, stdout } = replay(lines.join("\n"));
  assert.equal(status, 1);
  assert.match(stdout, /^line 1: G3XYZ was not spotted$/m);
  assert.match(stdout, /^line 2: DL1ABC was spotted only as cq on 7022[34]\d\d Hz/m);
  assert.match(
    stdout,
    /^line 3: .*\n +expected +CQ CQ TEST DL.*\n +copied +CQ CQ DE__ DL.*\n +\^/m,
  );
  assert.match(stdout, /\nFAIL: 3 expectations were not met\n$/);
});

test("with --json, stdout holds only events", () => {
  const { status, stdout, stderr } = replay("never DL1ABC", "--json");
  assert.equal(status, 1);
  assert.ok(parseEvents(stdout).some((event) => event.call === "DL1ABC"));
  assert.match(stderr, /line 1: DL1ABC must not be spotted[^]*FAIL/);
});

const MISTAKES = [
  [
    "spot K1AB\n\nspot G3XY freq=high",
    /^brass: cq.txt: line 3: cannot read the frequency 'high'; /,
  ],
  ["DL1ABC", /^brass: cq.txt: line 1: unknown word 'DL1ABC'; start a line with spot/],
  ["", /^brass: cq.txt: nothing is expected; add a line/],
  ["spot\0K1AB", /^brass: cq.txt is not plain text/],
];

for (const [expectations, message] of MISTAKES) {
  test(`refused before the replay: ${JSON.stringify(expectations)}`, () => {
    const { status, stdout, stderr } = replay(expectations);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /^.*\n$/);
    assert.match(stderr, message);
  });
}

test("a missing file is named", () => {
  const { status, stderr } = brass(["replay", "cq.wav", "--expect", "lost.txt"], inFolder);
  assert.equal(status, 1);
  assert.match(stderr, /^brass: cannot open lost.txt: No such file.*\n$/);
});

test("a frequency that the recording does not cover is named, with the likely cause", () => {
  assert.match(
    replay("never K1AB freq=14M\nspot DL1ABC freq=7022.4").stderr,
    /line 2 expects 7.02 kHz, but the recording covers 7014.00 kHz to 7026.00 kHz; .* in full/,
  );
  assert.doesNotMatch(replay("spot K1AB freq=7022.4k\nspot K2AB").stderr, /covers/);
  assert.match(
    brass(["replay", "cq.wav", "--expect", "cq.txt"], inFolder).stderr,
    /line 1 expects 7022400 Hz, but the recording covers -6000 Hz to 6000 Hz; .* with --center/,
  );
});
