import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { BRASS, brass, parseEvents, temporaryFolder, textOf } from "./support/brass.js";
import { auxi, fmt, header, infoTags, padded, rf64Head, riff } from "./support/containers.js";
import { saveSigmf, u32, xmlAuxi } from "./support/containers.js";
import { CALL, CQ, RATE_HZ, TONE_HZ, chunk, encode, morseIq, saverIn } from "./support/signal.js";

const folder = temporaryFolder();
const save = saverIn(folder);
const iq = morseIq();
const samples = encode(iq, "cs16");
const data = chunk("data", samples);
const plain = riff(fmt(), data);

const START = "2024-11-23T14:05:06Z";
const START_S = Date.parse(START) / 1e3;
const CENTER_HZ = 7020500;
const NO_LISTS = ["--scp", "none", "--cty", "none"];

// An hour ahead of UTC, so that a local time taken for UTC shows.
const env = { ...process.env, TZ: "CET-1" };

function replay(args, input) {
  const result = brass(["replay", ...args, "--json", ...NO_LISTS], { input, env });
  assert.equal(result.status, 0, result.stderr);
  const events = parseEvents(result.stdout);
  const spot = events.find((event) => event.type === "spot");
  return { events, spot, line: result.stderr.split("\n")[0] };
}

function assertFound(args, origin, { input, freqHz = CENTER_HZ + TONE_HZ, startS = START_S } = {}) {
  const { spot, line } = replay(args, input);
  assert.equal(spot.call, CALL);
  assert.ok(Math.abs(spot.freq_hz - freqHz) < 3, `${spot.freq_hz} Hz; ${line}`);
  assert.ok(Math.abs(Date.parse(spot.utc) / 1e3 - spot.t - startS) < 0.01, `${spot.utc}; ${line}`);
  assert.ok(line.includes(origin), line);
}

const frequency = `RadioCenterFreq="${CENTER_HZ}"`;
const TAGS = {
  "binary auxi": [auxi(CENTER_HZ, START), "the auxi chunk"],
  "XML auxi": [xmlAuxi(`${frequency} UTCSeconds="${START_S}"`), "the auxi chunk"],
  "XML auxi in UTF-8, with a written time": [
    xmlAuxi(`CurrentTimeUTC='23-11-2024 14:05:06' ${frequency}`, "utf8"),
    "the auxi chunk",
  ],
  rcvr: [chunk("rcvr", u32(CENTER_HZ, 0, START_S), Buffer.alloc(22)), "the rcvr chunk"],
  "CW Skimmer's tags": [
    infoTags({ IART: "Ann", "QRG ": "7020,5", "QTR\0": "2024-11-23 14:05:06\0", CHAN: "I/Q" }),
    "CW Skimmer's tags",
  ],
};

for (const [name, [tag, origin]] of Object.entries(TAGS)) {
  test(`${name}, before the samples or after them`, () => {
    const said = `(centre and start from ${origin})`;
    assertFound(["-"], said, { input: riff(padded("JUNK", "odd"), fmt(), tag, data) });
    assertFound([save("after.wav", riff(fmt(), data, tag))], said);
  });
}

test("a tag can say that Q comes first, and --swap-iq mirrors that", () => {
  const path = save("qi.wav", riff(fmt(), infoTags({ CHAN: "Q/I" }), data));
  assert.equal(Math.round(replay([path]).spot.freq_hz / 10), -TONE_HZ / 10);
  assert.equal(Math.round(replay([path, "--swap-iq"]).spot.freq_hz / 10), TONE_HZ / 10);
});

for (const name of [
  "SDRSharp_20241123_140506Z_7020500Hz_IQ.wav",
  "sdrsharp_20241123_140506z_7020,5khz_iq.WAV",
  "HDSDR_20241123_140506Z_7020.5kHz_RF.wav",
  "HDSDR_20241123_140506Z_7020.5kHz_AF.wav",
  "SDRuno_20241123_150506_7020.5kHz.wav",
  "SDRconnect_IQ_20241123_150506_7020500HZ.wav",
  "baseband_7020500Hz_15-05-06_23-11-2024.wav",
  "23-Nov-2024 150506.000 7.0205MHz.wav",
  "23-NOV-2024 150506,000 7,0205MHZ 000.wav",
  "gqrx_20241123_140506_7020500_8000_fc.raw",
  "gqrx_20241123_140506_7020500.wav",
  "20241123T140506Z_7020500_home_iq.wav",
  "kiwi.example_2024-11-23T14_05_06Z_7020.50_iq.wav",
  "websdr_recording_start_2024-11-23T14-05-06Z_7020.5kHz.wav",
]) {
  test(`the name ${name}`, () => {
    const path = save(name, name.endsWith(".raw") ? encode(iq, "cf32") : plain);
    assertFound([path], /_AF|websdr|7020500.wav/.test(name) ? ": stereo audio at" : ": IQ at");
  });
}

test("a pitch, a rate or a bare date in a name is not taken for more", () => {
  for (const [name, rate] of [
    ["practice_700Hz.wav", RATE_HZ],
    ["band_192kHz.wav", 192000],
    ["REC_20000226_045335.wav", RATE_HZ],
    ["20241123T140506_7020500_lsb.wav", RATE_HZ],
  ]) {
    const { line } = replay([save(name, plain), "--rate", rate]);
    assert.match(line, /long; frequencies are offsets/);
  }
});

test("flags win over the header, and the header over the name", () => {
  const name = "HDSDR_20200101_000000Z_3550kHz_RF.wav";
  const path = save(name, riff(fmt(), auxi(CENTER_HZ, START), data));
  assertFound([path], "from the auxi chunk");
  const flags = ["--center", "14,025 MHz", "--start", "2001-09-09T01:46:40Z"];
  assertFound([path, ...flags], "14025.00 kHz", { freqHz: 14025e3 + TONE_HZ, startS: 1e9 });
  const blank = save(name, riff(fmt(), chunk("auxi", Buffer.alloc(164)), data));
  assert.match(replay([blank]).line, /3550.00 kHz, starting 2020-01-01 .*from the name\)$/);
});

test("SigMF with another file's samples, between headers and a trailer", () => {
  const junk = (bytes) => Buffer.alloc(bytes, 0x7f);
  const parts = [junk(45), samples.subarray(0, 4000), junk(3), samples.subarray(4000), junk(999)];
  const global = { datatype: "ci16_le", dataset: "other.bin", trailing_bytes: 999 };
  const path = saveSigmf(save, "wrapped", Buffer.concat(parts), global, [
    { sample_start: 0, header_bytes: 45, frequency: CENTER_HZ, datetime: START },
    { sample_start: 1000, header_bytes: 3 },
  ]);
  const flags = ["--center", CENTER_HZ, "--start", START];
  const { events, line } = replay([path]);
  assert.deepEqual(events, replay([save("plain.wav", plain), ...flags]).events);
  assert.match(line, /\(rate, centre and start from the SigMF metadata\)/);
});

test("SigMF indices count from core:offset, or from 0 if the first lies before it", () => {
  const offset = 600 * RATE_HZ;
  for (const sample_start of [offset, 0]) {
    const captures = [{ sample_start, frequency: CENTER_HZ, datetime: START }];
    assertFound(
      [saveSigmf(save, "part", samples, { datatype: "ci16_le", offset }, captures)],
      "SigMF",
    );
  }
});

const cut = 4 * 5 * RATE_HZ;
function savePart(name, bytes, start, next) {
  return save(name, riff(fmt(), auxi(CENTER_HZ, start, next), chunk("data", bytes)));
}
const first = savePart("1.wav", samples.subarray(0, cut), START, "D:\\Recordings\\2.wav");
const second = savePart("2.wav", samples.subarray(cut), "2024-11-23T14:05:11Z", "1.wav");

test("a split recording is one, whether its parts are named or its header leads to them", () => {
  const whole = replay([savePart("whole.wav", samples, START)]).events;
  assert.equal(textOf(whole), CQ);
  assert.deepEqual(replay([first, second]).events, whole);
  const { events, line } = replay([first]);
  assert.deepEqual(events, whole);
  assert.match(line, /IQ in 2 files/);
});

test("a pause between parts keeps the clock right", () => {
  const quiet = savePart("quiet.wav", Buffer.alloc(cut), "2024-11-23T14:04:06Z");
  const whole = savePart("whole.wav", samples, START);
  const lateMs = Date.parse(replay([quiet, whole]).spot.utc) - Date.parse(replay([whole]).spot.utc);
  assert.ok(Math.abs(lateMs) < 1000, `${lateMs} ms`);
});

test("parts that do not belong together are refused before any is read", () => {
  for (const [paths, cause] of [
    [[second, first], /in order of time/],
    [[first, savePart("late.wav", samples, "2025-01-01T00:00:00Z")], /over an hour later/],
    [[first, save("fast.wav", riff(fmt("i16", { rateHz: 9000 }), data))], /rate or channels/],
    [[first, save("20m_14020kHz.wav", plain)], /centre differs/],
    [[save("a.cu8", "odd"), save("b.cu8", "even"), "--rate", "8k"], /inside a sample/],
    [[first, `${folder}/absent.wav`], /absent.wav: No such file/],
  ]) {
    const { status, stdout, stderr } = brass(["replay", ...paths]);
    assert.deepEqual([status, stdout], [1, ""], stderr);
    assert.match(stderr, cause);
  }
});

// The files are sparse. Only the first line is wanted, so a small buffer ends the replay.
test("past 4 GB, the length is right and a tag after the samples is found", () => {
  const bytes = 4 * RATE_HZ * 3600 * 40;
  const tag = auxi(CENTER_HZ, START);
  const wrapped = Buffer.concat([riff(fmt()), header("data", bytes % 2 ** 32)]);
  for (const head of [rf64Head(fmt(), bytes, tag.length), wrapped]) {
    const path = save("huge.wav", Buffer.concat([head, samples]));
    truncateSync(path, head.length + bytes);
    appendFileSync(path, tag);
    const { stderr } = spawnSync(BRASS, ["replay", path, "--json"], { maxBuffer: 600 });
    assert.match(String(stderr), /40:00:00 long, centre 7020.50 kHz/);
  }
});
