import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { mustRun, run } from "./support/brass.js";
import { TONE_HZ } from "./support/signal.js";

const SCRIPT = fileURLToPath(new URL("support/remote_radio.js", import.meta.url));
const ISOLATED = ["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
// Debian keeps `ip` there.
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

const trial = run("unshare", [...ISOLATED, "true"], { env });
const skip =
  trial.status !== 0 &&
  `SoapySDRServer would announce itself beyond loopback, and ${trial.stderr.trim()}`;

test("a radio behind SoapySDRServer is set up and skimmed", { skip }, () => {
  const output = mustRun("unshare", [...ISOLATED, process.execPath, SCRIPT], { env });
  const { spot, calls } = JSON.parse(output);
  assert.ok(Math.abs(spot.freq_hz - (28020000 + TONE_HZ)) < 3, `${spot.freq_hz}`);
  assert.ok(calls.includes("gain LNA 7"), calls.join());
});
