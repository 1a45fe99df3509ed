// Seeded, so that a failure repeats. BRASS_SEED tries other cases.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { BRASS, brass, mustRun, replayEvents, temporaryFolder, textOf } from "./support/brass.js";
import { fmt, header, pack, padded, rf64Head, riff, saveSigmf } from "./support/containers.js";
import { CALL, CQ, RATE_HZ, chunk, morseIq, realPart, saverIn } from "./support/signal.js";

const SEED = Number(process.env.BRASS_SEED ?? 1);
const NO_LISTS = ["--scp", "none", "--cty", "none"];
const folder = temporaryFolder();
const save = saverIn(folder);

let state = SEED;
const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
const replay = (args, options) => replayEvents([...args, ...NO_LISTS], options);

const scene = ["--scene", "contest", "--stations", 4, "--snr", "20:25", "--seconds", 25];
const made = mustRun(BRASS, ["synth", "-", ...scene, "--rate", RATE_HZ, "--seed", SEED], {
  encoding: "buffer",
});
const words = new Int16Array(Uint8Array.from(made).buffer);
const peak = words.reduce((most, word) => Math.max(most, Math.abs(word)), 0);
// In 8 bits, so that every type holds the very same band.
const band = Float32Array.from(words, (word) => Math.round((word / peak) * 127) / 128);
const samples = pack(band, "i16");
const wavPath = save("band.wav", riff(fmt(), chunk("data", samples)));
const expected = replay([wavPath]);
const spotsOf = (events) =>
  events
    .filter((event) => event.type === "spot")
    .map((spot) => `${spot.call} ${spot.kind}`)
    .sort();

function assertSame(name, events) {
  // The unsigned bytes of a dongle have their zero half a step lower.
  const view = name.includes("cu8") ? spotsOf : (all) => all;
  assert.deepEqual(view(events), view(expected), name);
}

test("the band has spots to compare", () => assert.ok(spotsOf(expected).length >= 2));

test("every WAV sample type, plain or extensible, gives the same events", () => {
  for (const type of ["u8", "i16", "i24", "i32", "f32", "f64"]) {
    const data = chunk("data", pack(band, type));
    assertSame(type, replay([save("type.wav", riff(fmt(type), data))]));
    assertSame(type, replay(["-"], { input: riff(fmt(type, { extensible: true }), data) }));
  }
});

test("every SigMF and raw sample type gives the same events", () => {
  for (const type of ["f64", "f32", "i32", "i16", "u32", "u16", "i8", "u8"]) {
    for (const order of type.endsWith("8") ? [""] : ["_le", "_be"]) {
      const datatype = `c${type}${order}`;
      const bytes = pack(band, type, order === "_be" ? "BE" : "LE");
      assertSame(datatype, replay([saveSigmf(save, "type", bytes, { datatype })]));
    }
  }
  for (const type of ["f64", "f32", "i32", "i24", "i16", "i8", "u8"]) {
    const name = `band_8ksps.c${type.replace("i", "s")}`;
    assertSame(name, replay([save(name, pack(band, type))]));
  }
});

test("RF64, FLAC and unfinished headers give the same events, from a file or a pipe", () => {
  mustRun("sox", [wavPath, `${folder}/band.flac`]);
  const stating = (size) =>
    Buffer.concat([riff(fmt()), header("data", size), samples, Buffer.of(9)]);
  const trailer = padded("note", "x".repeat(999));
  for (const [name, input] of Object.entries({
    flac: readFileSync(`${folder}/band.flac`),
    rf64: Buffer.concat([rf64Head(fmt(), samples.length, trailer.length), samples, trailer]),
    "unfinished rf64": Buffer.concat([rf64Head(fmt(), 0), samples]),
    "no size": stating(0),
    "the largest size": stating(0xffffffff),
    "a size past the end": stating(samples.length + 4000),
    "a stale size": stating(below(samples.length / 2)),
  })) {
    assertSame(name, replay([save("container", input)]));
    assertSame(`${name}, piped`, replay(["-"], { input }));
  }
});

test("a pipe goes on past its stated size, beyond the part that is kept", () => {
  const wide = pack(band, "f64");
  const input = Buffer.concat([riff(fmt("f64")), header("data", (2 << 20) + 5), wide]);
  assertSame("wide", replay(["-"], { input }));
});

test("the events do not depend on where chunks, files or a pipe's writes are cut", () => {
  const pieces = [];
  for (let at = 0; at < samples.length; at += pieces.at(-1).length) {
    pieces.push(samples.subarray(at, at + 4 * (1 + below(9000))));
  }
  const stamp = chunk("kiwi", Buffer.alloc(10));
  const chunked = riff(fmt(), ...pieces.flatMap((piece) => [stamp, chunk("data", piece)]));
  const path = save("chunked.wav", chunked);
  assertSame("chunks", replay([path]));
  const parts = pieces.map((piece, index) =>
    save(`${index}.wav`, riff(fmt(), chunk("data", piece))),
  );
  assertSame("files", replay(parts));
  const dribble = `dd if="$1" bs=${3 + below(60)} status=none | "$0" replay - --json "\${@:2}"`;
  const output = mustRun("bash", ["-c", dribble, BRASS, path, ...NO_LISTS]);
  assertSame("writes", output.trim().split("\n").map(JSON.parse));
});

test("random text survives keying and decoding", () => {
  const symbols = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/?=.,";
  const word = () => Array.from({ length: 3 + below(4) }, () => symbols[below(symbols.length)]);
  for (let round = 0; round < 8; round++) {
    const text = Array.from({ length: 8 }, () => word().join("")).join(" ");
    const sender = ["--text", text, "--wpm", 15 + below(26), "--snr", 25, "--seed", SEED + round];
    mustRun(BRASS, ["synth", `${folder}/text.wav`, "--rate", RATE_HZ, ...sender]);
    assert.equal(textOf(replay([`${folder}/text.wav`])), text, sender.join(" "));
  }
});

const audio = realPart(morseIq());
for (const [fault, change] of Object.entries({
  "a very low level": (value) => value * 1e-9,
  "floats that count like integers": (value) => value * 2 ** 31,
  "a DC offset far over the signal": (value) => value / 100 + 0.5,
  "hard clipping": (value) => Math.max(-1, Math.min(1, value * 20)),
})) {
  test(`${fault} does no harm`, () => {
    const data = chunk("data", pack(audio.map(change), "f32"));
    const events = replay([save("level.wav", riff(fmt("f32", { channels: 1 }), data))]);
    assert.equal(textOf(events), CQ);
    assert.deepEqual(spotsOf(events), [`${CALL} cq`]);
  });
}

test("stereo audio is known in a file that starts with unrelated hiss in each channel", () => {
  const hiss = Array.from({ length: 2 * 8 * RATE_HZ }, () => (below(200) - 100) / 32768);
  const values = [...hiss, ...[...audio].flatMap((value) => [value, value])];
  const path = save("hiss.wav", riff(fmt(), chunk("data", pack(values, "i16"))));
  assert.match(brass(["replay", path]).stderr, /stereo audio \(equal channels\)/);
});
