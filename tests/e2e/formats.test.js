import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { brass, mustRun, parseEvents, replayEvents, textOf } from "./support/brass.js";
import { temporaryFolder } from "./support/brass.js";
import { CQ, RATE_HZ, TONE_HZ, chunk, encode, morseIq, realPart } from "./support/signal.js";
import { saverIn, wav, wavOfChunks } from "./support/signal.js";

const folder = temporaryFolder();
const save = saverIn(folder);
const iq = morseIq();
const iqWav = save("iq.wav", wav(iq));
const monoWav = save("mono.wav", wav(realPart(iq), 1));

/** The replay must copy the CQ once, at `freqHz`, and name the kind of input on stderr. */
function assertCopies(args, kind, { freqHz = TONE_HZ, input } = {}) {
  const { status, stdout, stderr } = brass(["replay", ...args, "--json"], { input });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /^(brass: .*\n)+$/);
  assert.ok(stderr.includes(`: ${kind} at `), stderr);
  const events = parseEvents(stdout);
  assert.equal(textOf(events), CQ);
  const heardHz = events.findLast((event) => event.type === "text").freq_hz;
  assert.ok(Math.abs(heardHz - freqHz) < 5, `heard at ${heardHz} Hz`);
}

function convert(source, name, { options = [], effects = [] } = {}) {
  mustRun("sox", ["-R", source, ...options, `${folder}/${name}`, ...effects]);
  return `${folder}/${name}`;
}

test("stereo is IQ, and mono is audio", () => {
  assertCopies([iqWav], "IQ");
  assertCopies([monoWav], "audio");
});

test("--center is added, and --swap-iq mirrors the band", () => {
  assertCopies([iqWav, "--center", "7.02M"], "IQ", { freqHz: 7020000 + TONE_HZ });
  assertCopies([iqWav, "--swap-iq"], "IQ (swapped)", { freqHz: -TONE_HZ });
});

test("--rate overrides the header", () => {
  assertCopies([iqWav, "--rate", "7119"], "IQ", { freqHz: (TONE_HZ * 7119) / RATE_HZ });
});

test("every lossless container gives the same events, from a file or a pipe", () => {
  const expected = replayEvents([iqWav]);
  const data = encode(iq, "cs16");
  const kiwiChunks = [];
  for (let start = 0; start < data.length; start += 2048) {
    kiwiChunks.push(chunk("kiwi", Buffer.alloc(10)));
    kiwiChunks.push(chunk("data", data.subarray(start, start + 2048)));
  }
  for (const path of [
    iqWav,
    convert(iqWav, "iq.flac"),
    convert(iqWav, "24.wav", { options: ["-b", 24] }),
    convert(iqWav, "float.wav", { options: ["-e", "float"] }),
    save("kiwi.wav", wavOfChunks(kiwiChunks, 2)),
  ]) {
    assert.deepEqual(replayEvents([path]), expected, path);
    assert.deepEqual(replayEvents(["-"], { input: readFileSync(path) }), expected, path);
  }
});

for (const format of ["cf32", "cs16", "cs8", "cu8", "f32", "s16", "u8"]) {
  test(`raw ${format}, by extension and by --format`, () => {
    const [values, kind] = format[0] === "c" ? [iq, "IQ"] : [realPart(iq), "audio"];
    const bytes = encode(values, format);
    assertCopies([save(`raw.${format.toUpperCase()}`, bytes), "--rate", "8k"], kind);
    const input = Buffer.concat([bytes, Buffer.from([128])]);
    assertCopies(["-", "--format", format, "--rate", "8k"], kind, { input });
  });
}

for (const [reason, effects] of [
  ["equal channels", ["remix", 1, 1]],
  ["equal channels", ["remix", 1, 1, "pad", 7]],
  ["opposite channels", ["remix", 1, "1i"]],
  ["right channel silent", ["remix", 1, 0]],
  ["left channel silent", ["remix", 0, 1]],
]) {
  test(`stereo audio is told from IQ: ${effects.join(" ")}`, () => {
    const path = convert(monoWav, "stereo.wav", { options: ["-D"], effects });
    assertCopies([path], `stereo audio (${reason})`);
  });
}

test("--audio and --iq override what the channels look like", () => {
  assertCopies([iqWav, "--audio"], "stereo audio");
  const equal = convert(monoWav, "equal.wav", { effects: ["remix", 1, 1] });
  assert.match(brass(["replay", equal, "--iq"]).stderr, /: IQ at /);
});

test("a lossy codec means audio", () => {
  const path = convert(iqWav, "iq.ogg");
  assertCopies([path], "stereo audio (lossy codec)");
  assertCopies(["-"], "stereo audio (lossy codec)", { input: readFileSync(path) });
});

test("MP3, from a file or a pipe", () => {
  // Without the line's end, it leaves the last word out.
  const options = { input: `${CQ}\n`, cwd: folder, env: { ...process.env, HOME: folder } };
  mustRun("ebook2cw", ["-w", 25, "-f", TONE_HZ, "-c", "-", "-o", "lesson"], options);
  assertCopies([`${folder}/lesson.mp3`], "audio");
  assertCopies(["-"], "audio", { input: readFileSync(`${folder}/lesson.mp3`) });
});
