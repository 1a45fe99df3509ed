// Replays a day of simulated band through a pipe, and fails unless memory stays flat and times and
// frequencies stay exact. Usage: BRASS=build/brass node tests/bench/day.js [HOURS]
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { BRASS, parseEvents, temporaryFolder } from "../e2e/support/brass.js";
import { median } from "./numbers.js";

const HOUR_S = 3600;
const HOURS = Number(process.argv[2] ?? 24);
const START = "2024-11-23T00:00:00Z";
const MAX_GROWTH_KB = 512;
const MAX_ERROR_HZ = 0.5;
const MAX_SLIP_S = 0.05;

const log = `${temporaryFolder()}/log.jsonl`;
// The rate is no multiple of any block's length, and the centre is too high for a float.
const tuning = ["--rate", "4001", "--center", "144.05M"];
const scene = ["--stations", "3", "--seconds", `${HOURS * HOUR_S}`, "--log", log];
const synth = spawn(BRASS, ["synth", "-", ...tuning, ...scene], {
  stdio: ["ignore", "pipe", "inherit"],
});
const flags = ["--format", "cs16", "--start", START, "--threads", "1", "--json"];
const replay = spawn(BRASS, ["replay", "-", ...tuning, ...flags], {
  stdio: [synth.stdout, "pipe", "inherit"],
});
const exits = Promise.all([once(synth, "exit"), once(replay, "exit")]);

const residentKb = () =>
  Number(readFileSync(`/proc/${replay.pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)[1]);

const events = [];
const memoryKb = [];
for await (const line of createInterface({ input: replay.stdout })) {
  const event = JSON.parse(line);
  if (event.type !== "draft") events.push(event);
  // In the middle of each hour, so that the replay is still running.
  if (event.t > (memoryKb.length + 0.5) * HOUR_S) memoryKb.push(residentKb());
}
assert.deepEqual((await exits).flat(), [0, null, 0, null]);
const overs = parseEvents(readFileSync(log, "utf8"));

function measure(hour) {
  const within = (timeS) => Math.floor(timeS / HOUR_S) === hour;
  const texts = events.filter((event) => event.type === "text" && within(event.t));
  const results = overs
    .filter((over) => within(over.start_s) && within(over.end_s + 5))
    .map((over) => {
      const own = texts.filter(
        ({ t, freq_hz }) =>
          Math.abs(freq_hz - over.freq_hz) < 20 && t > over.start_s && t < over.end_s + 5,
      );
      const last = own.findLast((event) => event.text.includes("K")) ?? { t: NaN, freq_hz: NaN };
      const copy = own.map((event) => event.text).join("");
      return { over, last, copied: copy.includes(over.text) };
    });
  const copied = results.filter((result) => result.copied);
  return {
    hour: hour + 1,
    memoryKb: memoryKb[hour],
    overs: results.length,
    copied: copied.length,
    errorHz: median(copied.map(({ over, last }) => Math.abs(last.freq_hz - over.freq_hz))),
    delayS: median(copied.map(({ over, last }) => last.t - over.end_s)),
  };
}

const hours = memoryKb.map((_, hour) => measure(hour));
console.table(hours);
for (const hour of hours) {
  const name = `hour ${hour.hour}`;
  assert.ok(hour.memoryKb - hours[0].memoryKb <= MAX_GROWTH_KB, `memory grew by ${name}`);
  assert.ok(hour.copied >= 0.99 * hour.overs, `text was lost in ${name}`);
  assert.ok(hour.errorHz <= MAX_ERROR_HZ, `frequencies are off in ${name}`);
  assert.ok(Math.abs(hour.delayS - hours[0].delayS) <= MAX_SLIP_S, `time slipped by ${name}`);
}
const spotted = events.filter((event) => event.type === "spot").map((spot) => spot.call);
assert.deepEqual(new Set(spotted), new Set(overs.map((over) => over.call)));
const { t, utc } = events.at(-1);
assert.deepEqual([t, Date.parse(utc)], [HOURS * HOUR_S, Date.parse(START) + HOURS * HOUR_S * 1e3]);
console.log(`The last event is at ${t} s, ${utc}.`);
