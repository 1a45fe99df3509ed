import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { BRASS, brass, mustRun, parseEvents, replayEvents } from "./support/brass.js";
import { temporaryFolder, textOf } from "./support/brass.js";
import { until } from "./support/server.js";
import { CALL, CQ, RATE_HZ, encode, morseIq, saverIn, wav } from "./support/signal.js";

const save = saverIn(temporaryFolder());
const cq = save("cq.wav", wav(morseIq()));
const spotsOf = (events) => events.filter((event) => event.type === "spot");

/** A replay of raw samples from a pipe that the test writes to. */
function replayPipe(t, flags = ["--json"]) {
  const child = spawn(BRASS, ["replay", "-", "--format=cs16", `--rate=${RATE_HZ}`, ...flags]);
  t.after(() => child.kill());
  const replay = { child, stdin: child.stdin, output: "", closed: once(child, "close") };
  child.stdout.on("data", (data) => (replay.output += data));
  return replay;
}

test("by default it prints each station's text, then a table of spots", () => {
  const { status, stdout, stderr } = brass(["replay", cq, "--center", "7020k"]);
  assert.equal(status, 0);
  assert.match(stdout, new RegExp(`^7020\\.70 kHz, \\d+ WPM, \\d+ dB, from 0:0\\d\n {4}${CQ}\n\n`));
  assert.match(stdout, /Time +Frequency +Call.*\n +0:\d\d +7020\.70 kHz +DL1ABC +cq .*Germany\n$/);
  assert.match(stderr, /^brass: cq.wav: IQ at 8000 S\/s, 0:1\d long, centre 7020.00 kHz\n$/);
});

test("a terminal gets a progress bar, which is gone before the results", () => {
  const screen = mustRun("script", ["-qec", '"$BRASS" replay "$FILE"', "/dev/null"], {
    env: { ...process.env, BRASS, FILE: cq, SHELL: "/bin/sh" },
  });
  const lines = screen.split("\r\u001b[K");
  assert.match(lines[1], /^\[[# ]{30}\] +\d+% {2}0:\d\d of 0:\d\d/);
  assert.match(lines.at(-1), /^700 Hz, /);
});

test("events carry the documented fields, in order of time", () => {
  const events = replayEvents([cq, "--center", "7020k"]);
  const fields = (type) => Object.keys(events.find((event) => event.type === type)).join(" ");
  assert.equal(fields("text"), "type t channel freq_hz text wpm snr_db confidence");
  assert.equal(fields("closed"), "type t channel freq_hz");
  assert.equal(
    fields("spot"),
    "type t channel freq_hz call kind wpm snr_db confidence country continent cq_zone itu_zone",
  );
  assert.ok(events.every((event, index) => index === 0 || event.t >= events[index - 1].t));
});

test("the last letters and the last spot of a file are not lost", () => {
  const text = `CQ CQ DE ${CALL} ${CALL}`;
  const events = replayEvents([save("abrupt.wav", wav(morseIq(text, { tailS: 0.01 })))]);
  assert.equal(textOf(events), text);
  assert.deepEqual(
    spotsOf(events).map((spot) => spot.call),
    [CALL],
  );
  assert.equal(events.at(-1).type, "closed");
});

test("a pipe gives the same events however its bytes are split", async (t) => {
  const bytes = encode(morseIq(), "cs16");
  const replay = replayPipe(t);
  for (let start = 0, size = 1; start < bytes.length; start += size, size = (size * 31) % 997) {
    await new Promise((done) => replay.stdin.write(bytes.subarray(start, start + size), done));
  }
  replay.stdin.end();
  assert.deepEqual(await replay.closed, [0, null]);
  assert.equal(textOf(parseEvents(replay.output)), CQ);
  assert.deepEqual(parseEvents(replay.output), replayEvents([cq]));
});

test("events come out while a pipe is still open", async (t) => {
  const replay = replayPipe(t);
  replay.stdin.write(encode(morseIq(CQ, { tailS: 5 }), "cs16"));
  await until("a spot", () => replay.output.includes('"type":"spot"'));
  replay.stdin.end();
  assert.deepEqual(await replay.closed, [0, null]);
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  test(`${signal} ends a live pipe's replay, with what was heard`, async (t) => {
    const replay = replayPipe(t, []);
    // More than a pipe holds follows the CQ, so the write ends only once that has been read.
    const bytes = Buffer.concat([encode(morseIq(), "cs16"), Buffer.alloc(4 << 20)]);
    await new Promise((done) => replay.stdin.write(bytes, done));
    replay.child.kill(signal);
    assert.deepEqual(await replay.closed, [null, signal]);
    assert.match(replay.output, new RegExp(`${CQ}[^]* ${CALL} +cq`));
  });
}

test("the FT8 segment is skipped, unless --all-segments is given", () => {
  assert.deepEqual(replayEvents([cq, "--center", "14074k"]), []);
  assert.equal(textOf(replayEvents([cq, "--center", "14074k", "--all-segments"])), CQ);
});

test("it spots without MASTER.SCP and cty.dat, and says that they are missing", () => {
  const { stdout, stderr } = brass(["replay", cq, "--json", "--scp", "none", "--cty", "none"]);
  assert.match(stderr, /no MASTER.SCP.*hamradio-files.*\n.*no cty.dat/);
  const [spot] = spotsOf(parseEvents(stdout));
  assert.deepEqual([spot.call, spot.country], [CALL, undefined]);
});

test("watch and block lists apply, as saved on Windows", () => {
  const list = save("calls.txt", `\ufeff${CALL.toLowerCase()}\r\nG4ABC\r\n`);
  assert.equal(spotsOf(replayEvents([cq, "--watch", list]))[0].watched, true);
  assert.deepEqual(spotsOf(replayEvents([cq, "--block", list])), []);
});

test("a stricter validation level waits for more evidence", () => {
  const spottedAt = (level) => spotsOf(replayEvents([cq, "--validation", level]))[0]?.t ?? Infinity;
  assert.ok(spottedAt("minimal") < spottedAt("paranoid"));
});

test("--alphabet replaces a symbol", () => {
  const alphabet = save("alphabet.txt", "Щ --.-\n");
  assert.equal(textOf(replayEvents([cq, "--alphabet", alphabet])), CQ.replaceAll("Q", "Щ"));
});
