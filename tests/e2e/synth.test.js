import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { BRASS, brass, mustRun, parseEvents, temporaryFolder } from "./support/brass.js";

const WAV_HEADER_BYTES = 44;

const folder = temporaryFolder();
const inFolder = { cwd: folder };

function synth(options) {
  const outputs = ["band.wav", "--truth", "truth.txt", "--log", "log.jsonl"];
  assert.equal(mustRun(BRASS, ["synth", ...outputs, ...options], inFolder), "");
  const wav = readFileSync(`${folder}/band.wav`);
  const [channels, rateHz] = [wav.readUInt16LE(22), wav.readUInt32LE(24)];
  const samples = wav.subarray(WAV_HEADER_BYTES);
  return {
    format: { channels, rateHz, seconds: samples.length / 2 / channels / rateHz },
    samples,
    truth: readFileSync(`${folder}/truth.txt`, "utf8"),
    overs: parseEvents(readFileSync(`${folder}/log.jsonl`, "utf8")),
  };
}

const sceneNames = () => mustRun(BRASS, ["synth", "--scenes"]).match(/^\S+/gm);

test("a seed always gives the same band, and another seed another", () => {
  const band = (seed) => synth(["--scene", "mixed", "--seconds", 8, "--seed", seed]);
  const [first, again, other] = [band(7), band(7), band(8)];
  assert.ok(first.samples.equals(again.samples));
  assert.equal(first.truth, again.truth);
  assert.ok(!first.samples.equals(other.samples));
  assert.notDeepEqual(first.overs, other.overs);
});

test("it writes IQ or audio at any rate", () => {
  const iq = synth(["--rate", "67k", "--seconds", 2]);
  assert.deepEqual(iq.format, { channels: 2, rateHz: 67000, seconds: 2 });
  const audio = synth(["--audio", "--rate", 7119, "--seconds", 3]);
  assert.deepEqual(audio.format, { channels: 1, rateHz: 7119, seconds: 3 });
});

test("a pipe gets the same samples, raw", () => {
  const raw = mustRun(BRASS, ["synth", "-", "--seconds", 3], { encoding: "buffer" });
  assert.ok(raw.equals(synth(["--seconds", 3]).samples));
});

test("every scene makes a signal, and only the one that should clips", () => {
  for (const scene of sceneNames()) {
    const { samples } = synth(["--scene", scene, "--seconds", 6]);
    let [peak, clipped] = [0, 0];
    for (let at = 0; at < samples.length; at += 2) {
      const size = Math.abs(samples.readInt16LE(at));
      peak = Math.max(peak, size);
      clipped += size === 32767;
    }
    assert.ok(peak > 100, scene);
    assert.equal(clipped > samples.length / 1000, scene === "clipping", scene);
  }
});

test("a text is sent once, where and how fast it was asked for", () => {
  const options = "--center 7020k --offset -1.5k --wpm 20 --snr 12".split(" ");
  const { format, truth, overs } = synth(["--text", "paris + ü", ...options]);
  assert.match(truth, /^copy freq=7018500.0 .*:\n {2}PARIS <AR> Ü$/m);
  const [{ freq_hz, wpm, snr_db, start_s, end_s, letter_ends_s }, ...more] = overs;
  assert.deepEqual([freq_hz, wpm, snr_db, letter_ends_s.length, more], [7018500, 20, 12, 7, []]);
  // PARIS is 43 dits long without its word gap.
  assert.ok(Math.abs(letter_ends_s[4] - start_s - 43 * 0.06) < 0.002);
  assert.ok(end_s + 1 <= format.seconds && format.seconds < end_s + 3);
});

test("a long text loses no word, and repeats to fill --seconds", () => {
  const text = Array.from({ length: 90 }, (_, index) => `W${index}`).join(" ");
  const sent = (...options) => synth([...options, "--wpm", 60]).overs.map((over) => over.text);
  assert.equal(sent("--text", text).join(" "), text);
  assert.deepEqual(sent("--text", "VVV", "--seconds", 20).slice(0, 3), ["VVV", "VVV", "VVV"]);
});

test("most calls come from the list given, and no two stations share one", () => {
  const listed = Array.from({ length: 676 }, (_, index) =>
    String.fromCharCode(90, 57, 48, 65 + (index % 26), 65 + Math.floor(index / 26)),
  );
  writeFileSync(`${folder}/calls.txt`, listed.join("\r\n"));
  const { truth } = synth("--stations 100 --seconds 2 --calls calls.txt".split(" "));
  const calls = new Set(truth.match(/(?<=^allow )\S+/gm));
  const fromList = listed.filter((call) => calls.has(call)).length;
  assert.equal(calls.size, 100);
  assert.ok(fromList >= 65 && fromList <= 92, `${fromList}`);
});

test("the docs name every scene and option", () => {
  const docs = readFileSync(new URL("../../docs/replay-tests.md", import.meta.url), "utf8");
  const options = mustRun(BRASS, ["synth", "--help"]).match(/(?<=^ {2})--(?!help)[a-z-]+/gm);
  assert.ok(options.includes("--seed"));
  for (const name of [...sceneNames(), ...options]) assert.match(docs, RegExp(`\`${name}[\` ]`));
});

const MISTAKES = [
  ["--scene storm", 2, /no scene 'storm'.*--scenes/],
  ["--wpm 30:20", 2, /--wpm takes a number or a range/],
  ["--snr loud", 2, /--snr takes .* not 'loud'/],
  ["--fading nan", 2, /--fading takes/],
  ["--fist foot", 2, /one of machine, paddle/],
  ["--stations 500", 2, /500 stations do not fit.*raise --rate/],
  ["--offset 7k", 2, /outside the band/],
  ["--filter 50 --rate 1M", 2, /at least 500 Hz wide/],
  ["--text 5€", 2, /'€' has no Morse code/],
  ["--text=", 2, /the text is empty/],
  [`--text ${"E".repeat(128)}`, 2, /over 127 bytes/],
  ["--seconds 4000 --truth t.txt", 2, /at most 3600 s/],
  ["--truth -", 2, /--truth takes a file's name/],
  ["--log -", 2, /--log takes a file's name/],
  ["--truth missing/t.txt", 1, /cannot write 'missing\/t.txt': No such file/],
  ["--calls missing.txt", 1, /cannot open missing.txt/],
  ["--calls prose.txt", 1, /prose.txt: it has no callsigns/],
  ["--alphabet prose.txt", 1, /prose.txt: line 1/],
];

for (const [line, expectedStatus, message] of MISTAKES) {
  test(`refused: ${line.slice(0, 40)}`, () => {
    writeFileSync(`${folder}/prose.txt`, "neither calls nor codes\n");
    const { status, stdout, stderr } = brass(["synth", "no.wav", ...line.split(" ")], inFolder);
    assert.deepEqual([status, stdout], [expectedStatus, ""], stderr);
    assert.match(stderr, /^brass: .*\n$/);
    assert.match(stderr, message);
    assert.ok(!existsSync(`${folder}/no.wav`));
  });
}

test("a band that cannot be written is a failure", () => {
  const { status, stderr } = brass(["synth", "missing/band.wav"], inFolder);
  assert.equal(status, 1);
  assert.match(stderr, /^brass: cannot write 'missing\/band.wav': No such file.*\n$/);
});
