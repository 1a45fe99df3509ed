// What worked in a release goes on working: its commands and flags, INI files and recordings.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { BRASS, brass, mustRun, replayEvents, temporaryFolder, textOf } from "./support/brass.js";
import { CALL, CQ, RATE_HZ, TONE_HZ, encode, morseIq, realPart } from "./support/signal.js";
import { saverIn, wav } from "./support/signal.js";

const save = saverIn(temporaryFolder());
const released = (name) => readFileSync(new URL(`../released/${name}`, import.meta.url), "utf8");
const spotOf = (events) => events.find((event) => event.type === "spot");
const iq = morseIq();

/** A last, unknown flag shows that the others were taken, and that nothing took it as its value. */
function assertTaken(command, flags) {
  const { stderr } = brass([command, ...flags, "--no-such-flag", "--help"]);
  assert.match(stderr, /unknown option '--no-such-flag'/, `${flags.join(" ")}: ${stderr}`);
}

for (const block of released("commands-1.txt").trim().split("\n\n").slice(1)) {
  const [command, ...lines] = block.split(/\n +/);
  test(`${command} takes the flags of release 1`, () => {
    assert.match(mustRun(BRASS, [command, "--help"]), new RegExp(`^Usage: brass ${command} `));
    const valued = lines.flatMap((line) => {
      const [, flag, values] = line.match(/^([^=]+)=(.*)/) ?? [];
      return flag ? values.split("|").flatMap((value) => [flag, value]) : [];
    });
    assertTaken(command, valued);
    for (const flag of lines.filter((line) => !line.includes("="))) {
      assertTaken(command, [flag.replace("--", "--no-"), flag]);
    }
  });
}

test("synth has the scenes of release 1", () => {
  const scenes = mustRun(BRASS, ["synth", "--scenes"]).match(/^\S+/gm);
  const [, names] = released("commands-1.txt").match(/--scene=(.*)/);
  for (const name of names.split("|")) assert.ok(scenes.includes(name), name);
});

test("an INI file with every setting of release 1 is taken whole, with the lists that it names", () => {
  for (const name of ["certificate.pem", "key.pem", "token.txt"]) save(name, "");
  save("plan.txt", "skip 7040k-7060k\ndecode 7047k-7051k\n");
  save("alphabet.txt", "Ü -.-\n");
  save("watch.txt", `${CALL}\n`);
  save("block.txt", "K1CAD\n");
  save("cty.dat", "Land: 14: 28: EU: 51.0: -10.0: -1.0: DL:\n DL;\n");
  const config = save("brass.ini", released("brass-1.ini"));
  assert.match(mustRun(BRASS, ["check-config", config]), /is fine: 2 receivers/);

  const events = replayEvents([save("cq.wav", wav(iq)), "--center", "14074k", "--config", config]);
  assert.equal(textOf(events), CQ.replace("K", "Ü"));
  assert.deepEqual([spotOf(events).watched, spotOf(events).country], [true, "Land"]);
});

/** Puts samples beside the released metadata. Gives the first line of the log, and the events. */
function replayRecording(name, samples) {
  const meta = released(`${name}.sigmf-meta`);
  save(`${name}.sigmf-data`, encode(samples, "f32"));
  const path = save(`${name}.sigmf-meta`, meta);
  const [line] = brass(["replay", path]).stderr.split("\n");
  return { line, events: replayEvents([path]), captures: JSON.parse(meta).captures };
}

test("a radio's recording of release 1 keeps its centre, its start and its gap", () => {
  const { events, captures } = replayRecording("radio-1", iq);
  const spot = spotOf(events);
  assert.equal(textOf(events), CQ);
  assert.ok(Math.abs(spot.freq_hz - (28020000 + TONE_HZ)) < 3, `${spot.freq_hz}`);
  const startMs = Date.parse(captures[0]["core:datetime"]);
  assert.ok(Math.abs(Date.parse(spot.utc) - 1e3 * spot.t - startMs) < 10, spot.utc);
  const lengthS = (iq.length / 2 + 3777) / RATE_HZ;
  assert.ok(Math.abs(events.at(-1).t - lengthS) < 0.01, `${events.at(-1).t} is not ${lengthS}`);
});

test("recordings of release 1 are still known as audio, or as simulated", () => {
  const { line, events } = replayRecording("audio-1", realPart(iq));
  assert.match(line, /: SigMF audio at 8000 S\/s/);
  assert.equal(textOf(events), CQ);
  assert.match(
    replayRecording("demo-1", iq).line,
    /: simulated SigMF IQ at 48000 S\/s.*14030.00 kHz/,
  );
});
