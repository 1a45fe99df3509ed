// Input at a limit must work, and input past it be refused, with little memory and processor time.
import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { test } from "node:test";
import { BRASS, run, temporaryFolder } from "./support/brass.js";
import { fmt, header, riff, saveSigmf, xmlAuxi } from "./support/containers.js";
import { CALL, chunk, encode, morseIq, saverIn } from "./support/signal.js";

const MEMORY_MIB = 400;
const PROCESSOR_S = 20;

const save = saverIn(temporaryFolder());
const data = chunk("data", encode(morseIq(), "cs16"));
const good = save("good.wav", riff(fmt(), data));

// AddressSanitizer reserves terabytes that it never touches, so it must keep the cap itself.
function capped(args, memoryMib = MEMORY_MIB) {
  const sanitizer = process.env.ASAN_OPTIONS;
  const env = { ...process.env, ASAN_OPTIONS: `${sanitizer}:hard_rss_limit_mb=${2 * memoryMib}` };
  const memory = sanitizer ? [] : [`--data=${memoryMib << 20}`];
  return run("prlimit", [`--cpu=${PROCESSOR_S}`, ...memory, BRASS, "replay", ...args], { env });
}

function sparse(name, head) {
  const path = save(name, head);
  truncateSync(path, 8e9);
  return path;
}

const stating = (name, format) => save(name, riff(fmt("i16", format), data));
const sigmf = (name, global, captures) =>
  saveSigmf(save, name, Buffer.alloc(800), { datatype: "cu8", ...global }, captures);
const captures = (count) => Array.from({ length: count }, () => ({ sample_start: 0 }));

for (const [name, [args, cause]] of Object.entries({
  "a rate of 4 GS/s": [[stating("fast.wav", { rateHz: 4e9 })], /outside 1000 to 10000000/],
  "a rate just over the limit": [[stating("over.wav", { rateHz: 1e7 + 1 })], /outside 1000 to/],
  "65,535 channels": [[stating("many.wav", { channels: 65535 })], /65535 channels/],
  "no channels": [[stating("none.wav", { channels: 0 })], /damaged/],
  "8 GB of empty chunks": [[sparse("zeros.wav", riff(fmt()))], /over 1000 chunks/],
  "a 4 GB tag": [
    [sparse("tag.wav", Buffer.concat([riff(fmt()), header("auxi", 0xfffffff0)]))],
    /damaged header/,
  ],
  "8 GB that are no recording": [[sparse("blank", "")], /give --format/],
  "8 GB of SigMF metadata": [[sparse("big.sigmf-meta", "{")], /16 MiB limit/],
  "deeply nested SigMF": [[save("deep.sigmf-meta", "[".repeat(1e6))], /as JSON/],
  "too many captures": [[sigmf("busy", {}, captures(10001))], /over 10000 captures/],
  "a gap of years": [
    [sigmf("gap", {}, [{ sample_start: 0 }, { sample_start: 9, global_index: 1e12 }])],
    /gaps of over 30 days/,
  ],
  "too many files": [Array(10001).fill(save("8ksps.u8", "x")), /may have 10000 files/],
  "an endless list": [[good, "--watch", "/dev/zero"], /16 MiB limit/],
  "a list of one 16 MB word": [[good, "--scp", save("word", "K".repeat(16e6))], /line 1: not a/],
  "a 16 MB line of settings": [[good, "--config", save("ini", "k".repeat(16e6))], /line is over/],
  "a 16 MB expectation": [[good, "--expect", save("text", `text:${"E".repeat(16e6)}`)], /shorten/],
})) {
  test(`${name}: refused in one line`, () => {
    const { status, stdout, stderr } = capped(args);
    assert.deepEqual([status, stdout], [1, ""], stderr);
    assert.match(stderr, /^brass: .*\n$/);
    assert.match(stderr, cause);
  });
}

test("the highest rate fits in the memory that the docs give for it", () => {
  const { status, stderr } = capped([stating("top.wav", { rateHz: 1e7 }), "--threads", 1], 1000);
  assert.equal(status, 0, stderr);
});

test("a long or bloating tag does not keep the samples from being read", () => {
  const entities = Array.from(
    { length: 12 },
    (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
  );
  const bloating = `<!DOCTYPE d [<!ENTITY e0 "e">${entities.join("")}]><Definition a="&e12;"/>`;
  for (const tag of [chunk("auxi", Buffer.from(bloating)), xmlAuxi(`a="${"x".repeat(5e6)}"`)]) {
    const { stdout, stderr } = capped([save("long.wav", riff(fmt(), tag, data)), "--threads", 1]);
    assert.ok(stdout.includes(CALL), stderr);
  }
});
