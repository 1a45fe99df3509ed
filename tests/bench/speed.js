// Processor time and memory on simulated bands, against a bare filter bank timed in the same run.
// Usage: BRASS=build/brass node tests/bench/speed.js, with `stages` built beside it.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { BRASS, mustRun, run, temporaryFolder } from "../e2e/support/brass.js";
import { atLeast, atMost, section } from "./markdown.js";
import { sceneOptions } from "./trials.js";

const RUNS = 3;
const SECONDS = 60;
const RATE_HZ = 192_000;
const WIDE_SECONDS = 20;
const STAGES = `${dirname(BRASS)}/stages`;

const folder = temporaryFolder();
const BAND = `${folder}/band.cs16`;

function shell(script, ...args) {
  const { status, stdout, stderr } = run("bash", ["-c", script, BAND, ...args]);
  assert.equal(status, 0, stderr);
  return { stdout, stderr };
}

function synth(scene, rateHz, seconds) {
  const options = [...sceneOptions(scene), "--rate", rateHz, "--seconds", seconds];
  // Unless it is written out now, the kernel does so during the runs, on a core that they need.
  shell('"$@" >"$0" && sync "$0"', BRASS, "synth", "-", ...options);
}

// Whatever else the machine does can only add time, so the quickest run counts.
function best(measure, key) {
  return Array.from({ length: RUNS }, measure).sort((a, b) => a[key] - b[key])[0];
}

function replay(rateHz, threads, ...options) {
  const command = [BRASS, "replay", BAND, "--rate", rateHz, "--json", "--threads", threads];
  return best(() => {
    const { stderr } = shell('env time -f "%e %U %S %M" "$@" >/dev/null', ...command, ...options);
    const [wallS, userS, systemS, kib] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
    return { wallS, processorS: userS + systemS, megabytes: (kib * 1024) / 1e6 };
  }, "wallS");
}

synth("crowd", RATE_HZ, SECONDS);
const crowd = replay(RATE_HZ, 1);
const stages = best(() => JSON.parse(shell('"$@" <"$0"', STAGES, RATE_HZ).stdout), "receiver");

synth("crowd --stations 0", RATE_HZ, SECONDS);
const empty = replay(RATE_HZ, 1);

synth("crowd --stations 0", RATE_HZ, 1);
const start = replay(RATE_HZ, 1);

synth("crowd --stations 7000", 10 * RATE_HZ, SECONDS);
const tenfold = replay(10 * RATE_HZ, 1);
const twoThreads = replay(10 * RATE_HZ, 2);

synth("cq --stations 40 --offset -365k", 2_400_000, WIDE_SECONDS);
writeFileSync(`${folder}/plan.txt`, "skip 1M-60M\ndecode 14000k-14070k\n");
const wide = replay(2_400_000, 1, "--center", "14.4M", "--band-plan", `${folder}/plan.txt`);

const rows = [
  ["700 stations: times real time on one core", atLeast(SECONDS / crowd.processorS, 10)],
  ["700 stations: time over the baseline's", atMost(crowd.processorS / stages.baseline, 6)],
  ["700 stations: memory", atMost(crowd.megabytes, 100, "MB", 0)],
  ["7,000 stations: time over that of 700", atMost(tenfold.processorS / crowd.processorS, 12)],
  ["7,000 stations: memory over that of 700", atMost(tenfold.megabytes / crowd.megabytes, 12)],
  [
    "7,000 stations: speed on two threads over one",
    atLeast(tenfold.wallS / twoThreads.wallS, 1.7, "", 2),
  ],
  ["An empty band: time over the baseline's", atMost(empty.processorS / stages.baseline, 1, "", 2)],
  [
    "40 stations in 70 kHz of 2.4 MS/s: share of a core",
    atMost((100 * wide.processorS) / WIDE_SECONDS, 5, "%"),
  ],
  ["Start-up, with one second of input", atMost(start.wallS, 0.5, "s", 2)],
];
const version = mustRun(BRASS, ["--version"]).trim();
const note = `${version}, the best of ${RUNS} runs. Goals are in brackets.`;
console.log(section("Speed", note, ["Measure", "Result"], rows));

const costs = [
  ["Baseline: liquid-dsp's `firpfbch2_crcf`, 1,536 channels, m = 4", stages.baseline],
  ["Blanker, FFT and peaks", stages.channelizer],
  ["Narrow streams, decoders, ghost test and spotter", stages.receiver - stages.channelizer],
  ["Start-up and call lists", start.processorS],
  ["All of `brass replay`, with reading and JSON", crowd.processorS],
].map(([name, seconds]) => [name, `${seconds.toFixed(2)} s`]);
const costNote =
  `Processor time for ${SECONDS} s of 700 stations in 192 kHz. The stages are timed in other runs\n` +
  "than the whole, so they need not add up to it.";
console.log(section("Cost of each stage", costNote, ["Stage", "Time"], costs));
