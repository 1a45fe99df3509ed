import assert from "node:assert/strict";
import { closeSync, openSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { brass, mustRun, replayEvents, temporaryFolder, textOf } from "./support/brass.js";
import { CQ, RATE_HZ, encode, morseIq, saverIn, wav } from "./support/signal.js";

const folder = temporaryFolder();
const save = saverIn(folder);
const good = save("good.wav", wav(morseIq()));
const silence = new Float32Array(6000);

const FAILURES = {
  "a missing file": [[`${folder}/missing.wav`], /missing.wav: No such file/],
  "a line break in the name": [[`${folder}/two\nlines.wav`], /two lines.wav: No such file/],
  "a folder": [[folder], /Is a directory/],
  "an empty file": [[save("empty.wav", "")], /empty.wav is empty/],
  "an empty pipe": [["-"], /standard input is empty/],
  text: [[save("notes.mp3", "Not audio.\n".repeat(50))], /notes.mp3 is not a WAV, FLAC/],
  "UTF-16 text, which starts like MP3": [
    [save("wide.txt", Buffer.from("\ufeffhello world", "utf16le"))],
    /wide.txt is not a WAV, FLAC/,
  ],
  "half a header": [[save("half.wav", wav(silence).subarray(0, 22))], /half.wav has a damaged/],
  "only a header": [[save("bare.wav", wav(new Float32Array()))], /bare.wav holds no samples/],
  "three channels": [[save("three.wav", wav(silence, 3))], /3 channels/],
  "too low a rate": [[save("slow.wav", wav(silence, 2, 200))], /200 samples a second/],
  "raw samples with no rate": [[save("raw.cf32", encode(silence, "cf32"))], /--rate/],
  "mono as IQ": [[save("mono.wav", wav(silence, 1)), "--iq"], /one channel/],
  "a missing watch list": [[good, "--watch", `${folder}/nothing`], /nothing: No such file/],
  "a missing MASTER.SCP that was named": [[good, "--scp", `${folder}/no.scp`], /no.scp: No such/],
  "a recording as a list": [[good, "--block", good], /good.wav is not plain text/],
  "an oversized list": [[good, "--block", save("big.txt", " ".repeat(17 << 20))], /16 MiB/],
  "a wrong alphabet": [[good, "--alphabet", save("abc.txt", "A dit-dah\n")], /abc.txt: line 1/],
  "missing expectations": [[good, "--expect", `${folder}/no.txt`], /no.txt: No such file/],
};

for (const [name, [args, cause]] of Object.entries(FAILURES)) {
  test(`${name}: one line with the cause, and exit 1`, () => {
    const { status, stdout, stderr } = brass(["replay", ...args]);
    assert.deepEqual([status, stdout], [1, ""], stderr);
    assert.match(stderr, /^brass: .*\n$/);
    assert.match(stderr, cause);
  });
}

test("NaN, infinite and absurd samples do no harm", () => {
  const values = morseIq();
  const bad = [NaN, Infinity, -Infinity, 3e38];
  for (let index = 0; index < values.length; index += 4001) values[index] = bad[index % bad.length];
  const path = save("nan.cf32", encode(values, "cf32"));
  assert.equal(textOf(replayEvents([path, "--rate", RATE_HZ])), CQ);
});

test("digital silence gives no events", () => {
  assert.deepEqual(replayEvents([save("silence.wav", wav(new Float32Array(20 * RATE_HZ)))]), []);
});

test("a file that was cut off is read up to the cut, and the user is told", () => {
  mustRun("sox", [good, `${folder}/whole.flac`]);
  const bytes = readFileSync(`${folder}/whole.flac`);
  const { stdout, stderr } = brass([
    "replay",
    save("cut.flac", bytes.subarray(0, bytes.length / 2)),
  ]);
  assert.match(stdout, /CQ CQ DE/);
  assert.match(stderr, /cut.flac (ends at 0:0\d|is damaged)/);
});

test("a full disk is a failure", () => {
  const full = openSync("/dev/full", "w");
  for (const flags of [[], ["--json"]]) {
    const { status, stderr } = brass(["replay", good, ...flags], { stdio: ["ignore", full] });
    assert.equal(status, 1);
    assert.match(stderr, /cannot write the results: No space left/);
  }
  closeSync(full);
});
