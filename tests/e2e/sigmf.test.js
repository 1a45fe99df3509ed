import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { brass, replayEvents, textOf } from "./support/brass.js";
import {
  CALL,
  CQ,
  RATE_HZ,
  TONE_HZ,
  encode,
  morseIq,
  realPart,
  saverIn,
} from "./support/signal.js";
import { newFolder, recordingIn, testRadio, withStation } from "./support/station.js";

const save = saverIn(newFolder());
const CQ_IQ = morseIq(undefined, { tailS: 4 });

const spotsOf = (events) => events.filter((event) => event.type === "spot");
const heard = ({ t, call, kind, freq_hz, wpm, snr_db }) => [t, call, kind, freq_hz, wpm, snr_db];

function saveSigmf(name, datatype, bytes, captures) {
  const global = { "core:datatype": datatype, "core:sample_rate": RATE_HZ };
  save(`${name}.sigmf-data`, bytes);
  return save(`${name}.sigmf-meta`, JSON.stringify({ global, captures }));
}

test("a radio's recording, with its overflow, replays to the same spots", async () => {
  const folder = `${newFolder()}/not/yet`;
  const radio = testRadio(CQ_IQ, { speed: 20, stamps: 1, drop_at: 3000, drop: 3777, mirrored: 1 });
  const flags = ["--center", "28020k", "--rate", RATE_HZ, "--swap-iq", "--ppm", 3];
  let live;
  await withStation(["--source", radio.source, ...flags, "--record", folder], async (station) => {
    live = await station.spotOf(CALL);
  });
  const { data, metaPath, meta } = recordingIn(folder);
  assert.match(data, /\/radio_\d{8}T\d{6}Z\.sigmf-data$/);
  assert.equal(meta.global["core:datatype"], "cf32_le");
  assert.deepEqual(
    meta.captures.map((capture) => [capture["core:sample_start"], capture["core:global_index"]]),
    [
      [0, 0],
      [3000, 6777],
    ],
  );
  for (const path of [data, metaPath]) {
    assert.deepEqual(spotsOf(replayEvents([path])).map(heard), [heard(live)]);
  }
});

test("audio from a pipe is recorded as it came", async () => {
  const folder = newFolder();
  const bytes = encode(realPart(CQ_IQ), "f32");
  const args = ["--source", "-", "--format", "f32", "--rate", RATE_HZ, "--record", folder];
  await withStation(args, (station) => station.logged(/has ended/), { input: bytes });
  const { data } = recordingIn(folder);
  assert.ok(readFileSync(data).equals(bytes));
  assert.equal(textOf(replayEvents([data])), CQ);
});

test("a recording ends at its limit while skimming goes on", async () => {
  const folder = newFolder();
  const radio = testRadio(CQ_IQ, { speed: 20 });
  const flags = ["--center", "28020k", "--rate", RATE_HZ, "--record-limit", "100 kB"];
  await withStation(["--source", radio.source, ...flags, "--record", folder], async (station) => {
    await station.logged(/has reached its record-limit/);
    await station.spotOf(CALL);
  });
  assert.equal(recordingIn(folder).bytes, 100_000);
});

test("a recording of the demo stays simulated", async () => {
  const folder = newFolder();
  await withStation(["--record", folder, "--record-limit", "100k"], (station) =>
    station.logged(/record-limit/),
  );
  assert.match(brass(["replay", recordingIn(folder).data]).stderr, /simulated SigMF/);
});

test("another program's recording gives its rate and centre, and flags override them", () => {
  const captures = [{ "core:sample_start": 0, "core:global_index": 1e9, "core:frequency": 7020e3 }];
  const path = saveSigmf("other", "ci16_le", encode(CQ_IQ, "cs16"), captures);
  const tenHzOf = (flags) => Math.round(spotsOf(replayEvents([path, ...flags]))[0].freq_hz / 10);
  assert.equal(tenHzOf([]), (7020e3 + TONE_HZ) / 10);
  assert.equal(tenHzOf(["--center", "14M"]), (14e6 + TONE_HZ) / 10);
});

const bytes = Buffer.alloc(800);
const at = (start, more) => ({ "core:sample_start": start, "core:frequency": 7e6, ...more });
const FAILURES = {
  "no metadata": [save("lone.sigmf-data", bytes), /lone.sigmf-meta: No such file.*--format/],
  "broken JSON": [save("cut.sigmf-meta", '{"global":'), /cut.sigmf-meta as JSON: line 1/],
  "other JSON": [save("list.sigmf-meta", "[]"), /no core:datatype/],
  "an unknown type": [saveSigmf("type", "ci24_le", bytes, []), /ci24_le; convert/],
  "a change of frequency": [
    saveSigmf("hop", "cu8", bytes, [at(0), at(100, { "core:frequency": 14e6 })]),
    /changes frequency at sample 100/,
  ],
  "captures out of order": [saveSigmf("order", "cu8", bytes, [at(9), at(3)]), /capture 2/],
  "an endless gap": [
    saveSigmf("gap", "cu8", bytes, [at(0), at(9, { "core:global_index": 1e18 })]),
    /capture 2/,
  ],
};

for (const [name, [path, cause]] of Object.entries(FAILURES)) {
  test(`SigMF with ${name}: one line with the cause`, () => {
    const { status, stderr } = brass(["replay", path]);
    assert.equal(status, 1, stderr);
    assert.match(stderr, /^brass: .*\n$/);
    assert.match(stderr, cause);
  });
}
