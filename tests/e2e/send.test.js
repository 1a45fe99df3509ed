// `brass send`, into a log of edges and as a tone.
import assert from "node:assert/strict";
import { constants, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { mustRun, replayEvents, textOf } from "./support/brass.js";
import {
  countMarks,
  keyDown,
  keyerPid,
  lifted,
  mustSend,
  newPath,
  readEdges,
  send,
  startSend,
} from "./support/keying.js";

const HEADER_BYTES = 44;
const FAST = ["--wpm", 70];

async function tone(args, options, spec = "") {
  const path = newPath("tone.wav");
  await mustSend(["--keyer", `tone:${path}${spec}`, ...args], options);
  return path;
}

/** At a quarter of the sample rate, each pair of samples gives the envelope. */
function envelopeOf(wav) {
  const sample = (index) => wav.readInt16LE(HEADER_BYTES + 2 * index);
  const length = (wav.length - HEADER_BYTES) / 2 - 1;
  return Array.from({ length }, (_, i) => Math.hypot(sample(i), sample(i + 1)) / 32767);
}

/** The lengths of the marks and of the gaps between them. */
function rhythmMs(wav) {
  const on = envelopeOf(wav).map((value) => value > 0.5);
  const edges = on.flatMap((value, i) => (i > 0 && value !== on[i - 1] ? [i / 8] : []));
  return edges.slice(1).map((edge, i) => Math.round(edge - edges[i]));
}

const MEASURABLE = ",pitch=2000,rate=8000,level=100";
const rhythmOf = async (args, options) =>
  rhythmMs(readFileSync(await tone(args, options, MEASURABLE)));

describe("brass send", { concurrency: 4 }, () => {
  test("keys inside PTT, with its lead and tail, and logs the transmission", async () => {
    const [edges, journal] = ["edges", "journal"].map(newPath);
    const ptt = ["--ptt-lead-ms", 1000, "--ptt-tail-ms", 1000];
    await mustSend(["--keyer", `log:${edges}`, "--keyer-log", journal, ...FAST, ...ptt, "a", "e"]);
    const all = readEdges(edges);
    assert.equal(
      all.map((edge) => `${edge.line}${Number(edge.on)}`).join(" "),
      "ptt1 key1 key0 key1 key0 key1 key0 ptt0",
    );
    const lines = readFileSync(journal, "utf8").trim().split("\n").map(JSON.parse);
    assert.deepEqual(
      lines.map(({ event, text, marks, outcome }) => [event, text, marks, outcome].join()),
      ["start,,,", "end,a e,3,done"],
    );
  });

  test("times elements, weight, prosigns and Farnsworth gaps by the book", async () => {
    assert.deepEqual(await rhythmOf(["AE E"]), [60, 60, 180, 180, 60, 420, 60]);
    assert.deepEqual(await rhythmOf(["--weight", 60, "AE"]), [72, 48, 192, 168, 72]);
    assert.deepEqual(await rhythmOf(["--wpm", 5, "i"]), [240, 240, 240]);
    assert.deepEqual(await rhythmOf(["--wpm", 60, "<sn>"]), [20, 20, 20, 20, 20, 20, 60, 20, 20]);
    const twoWords = await rhythmOf(["--wpm", 30, "--farnsworth", 10, "--paris", 2]);
    const wordMs = twoWords.slice(0, 28).reduce((sum, each) => sum + each);
    assert.equal(twoWords[0], 40);
    assert.ok(Math.abs(wordMs - 6000) < 3, `${wordMs} ms`);
  });

  test("takes a file or standard input, however it is spaced", async () => {
    const input = "\ufeff  e \r\n\r\n t\r\n";
    const file = newPath("text.txt");
    writeFileSync(file, input);
    for (const args of [[], ["-"], ["--file", file]]) {
      assert.deepEqual(await rhythmOf(args, { input }), [60, 420, 180]);
    }
  });

  test("shapes the tone's edges, and streams the same rhythm", async () => {
    const { stdout } = await mustSend(["--keyer", `tone:-${MEASURABLE}`, "--wpm", 60, "N"]);
    assert.deepEqual(rhythmMs(stdout), [60, 20, 20]);
    const envelope = envelopeOf(stdout);
    const steps = envelope.slice(1).map((value, i) => Math.abs(value - envelope[i]));
    assert.ok(Math.max(...steps) < 0.1);
  });

  test("waits a moment for the player of a named pipe", async () => {
    const fifo = newPath("tone");
    mustRun("mkfifo", [fifo]);
    const args = ["--keyer", `tone:${fifo}${MEASURABLE}`, "--wpm", 60, "N"];
    assert.match((await send(args)).stderr, /start the player/);
    const { ended } = startSend(args);
    await sleep(200);
    const player = openSync(fifo, constants.O_RDONLY | constants.O_NONBLOCK);
    assert.equal((await ended).status, 0);
    assert.deepEqual(rhythmMs(readFileSync(player)), [60, 20, 20]);
  });

  test("every symbol comes back through the tone and the decoder", async () => {
    const manual = readFileSync(new URL("../../decoder/alphabet.c", import.meta.url), "utf8");
    const rows = [...manual.matchAll(/\{"((?:\\"|[^"])+)", "([.-]+)", \w+\}/g)];
    const received = new Map(rows.map(([, text, code]) => [code, text.replace("\\", "")]));
    assert.ok(received.size > 60);
    const text = textOf(replayEvents([await tone(["--wpm", 25, "--all-symbols"])]));
    assert.equal(text.replaceAll(" ", ""), [...received.values()].join(""));
    assert.equal(text.split(" ").length, Math.ceil(received.size / 5));
  });

  test("names a character with no Morse before it opens the keyer", async () => {
    for (const bad of ["#", "€", "<XY>"]) {
      const edges = newPath("edges");
      const { status, stderr } = await send(["--keyer", `log:${edges}`, `CQ ${bad} K`]);
      assert.equal(status, 1);
      assert.ok(stderr.includes(`'${bad}' has no Morse code`), stderr);
      assert.ok(!existsSync(edges));
    }
  });

  test("explains wrong usage", async () => {
    for (const [args, pattern] of [
      [[], /needs --keyer/],
      [["--keyer", "morse:x"], /write serial:DEVICE/],
      [["--keyer", "serial:x,key=cts"], /takes key=dtr\|rts.*not 'key=cts'/],
      [["--keyer", "serial:x,key=rts,ptt=rts"], /the same line/],
      [["--keyer", "gpio:x"], /with key=/],
      [["--keyer", "log:x", "--wpm", 71], /5 to 70/],
      [["--keyer", "log:x", "--paris", 1], /only one of/],
      [["--keyer", "log:x", "--rig-ranges", "7M-7.04M"], /need the rig/],
    ]) {
      const { status, stderr } = await send([...args, "E"]);
      assert.equal(status, 2, stderr);
      assert.match(stderr, pattern);
    }
  });

  for (const [limit, value, pattern] of [
    ["--max-key-down", 0.2, /down for too long/],
    ["--max-transmit", 0.5, /went on for too long/],
  ]) {
    test(`stops at ${limit}`, async () => {
      const edges = newPath("edges");
      const args = ["--keyer", `log:${edges}`, "--wpm", 5, limit, value, "000"];
      const { status, stderr } = await send(args);
      assert.equal(status, 1);
      assert.match(stderr, pattern);
      assert.equal(countMarks(edges), 1);
      await lifted(edges);
    });
  }

  for (const [signal, victim] of [
    ["SIGINT", "program"],
    ["SIGKILL", "program"],
    ["SIGKILL", "keyer process"],
  ]) {
    test(`lifts the key when the ${victim} gets ${signal}`, async () => {
      const edges = newPath("edges");
      const { child, ended } = startSend(["--keyer", `log:${edges}`, "--wpm", 5, "0".repeat(20)]);
      await keyDown(edges);
      process.kill(victim === "program" ? child.pid : keyerPid(child.pid), signal);
      assert.notEqual((await ended).status, 0);
      await lifted(edges);
      assert.ok(countMarks(edges) < 50);
    });
  }
});
