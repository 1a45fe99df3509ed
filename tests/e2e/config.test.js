// The INI file, `brass check-config`, and the flags that override the file.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { BRASS, brass, mustRun, replayEvents } from "./support/brass.js";
import { CALL, RATE_HZ, TONE_HZ, morseIq, saverIn, wav } from "./support/signal.js";
import { QUIET_PORTS, RADIO_ENV, newFolder, testRadio, withStation } from "./support/station.js";

const docPath = (name) => fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
const EXAMPLE = readFileSync(docPath("brass.example.ini"), "utf8");
const save = saverIn(newFolder());
const RADIO = "[receiver 40m]\nsource = soapy:driver=absent\ncenter = 7M\n";
const band = save("band.wav", wav(morseIq()));

const check = (text) => brass(["check-config", save("brass.ini", text)]);
const spotted = (args) => replayEvents([band, ...args]).some((event) => event.call === CALL);

test("the example is valid", () => {
  assert.match(mustRun(BRASS, ["check-config", docPath("brass.example.ini")]), /fine: 1 receiver/);
});

test("the example is valid with every setting turned on", () => {
  for (const [, name] of EXAMPLE.matchAll(/= (\S+\.(?:txt|pem|SCP|dat))$/gm)) save(name, "");
  save("MASTER.SCP", `${CALL}\n`);
  save("cty.dat", "Germany: 14: 28: EU: 51.0: -10.0: -1.0: DL:\n DL;\n");
  const { stdout, stderr } = check(EXAMPLE.replace(/^#(?=\S)/gm, ""));
  assert.match(stdout, /fine: 2 receivers/, stderr);
});

test("the example and the manual have every key", () => {
  const manual = readFileSync(docPath("settings.md"), "utf8");
  const listOf = (text) =>
    check(text)
      .stderr.match(/(?:choose from|takes) (.*)/)[1]
      .split(", ");
  const sections = listOf("[nothing-like-it]");
  assert.ok(sections.includes("receiver"));
  for (const section of sections) {
    const parts = EXAMPLE.split(/^#?\[/m).filter((part) => part.startsWith(section));
    const table = manual.split(`\n## [${section}`)[1].split("\n## ")[0];
    for (const key of listOf(`[${section}]\nnothing-like-it = 1`)) {
      assert.match(parts.join(), new RegExp(`^#?${key} = `, "m"), `[${section}] ${key}`);
      assert.ok(table.includes(`| \`${key}\` |`), `[${section}] ${key}`);
    }
  }
});

test("a file may be written as people and Windows write it", () => {
  const text =
    "\ufeff; mine\r\n[ Receiver.40m ] # first\r\n  Source: 'soapy:driver=absent'\r\n" +
    `\tCENTER = 7.02 MHz  # CW\r\nswap_iq=On ; yes\r\ngain =\r\nantenna = ${"A".repeat(999)}`;
  const { stdout, stderr } = check(text);
  assert.match(stdout, /fine: 1 receiver/, stderr);
});

const MISTAKES = [
  [`${RADIO}centre = 7M`, /:4: unknown key 'centre'; did you mean 'center'\?/],
  [`${RADIO}call = DL1ABC`, /:4: .*write 'call' under \[station\]/],
  ["[station]\ntelnet = off", /:2: .*write 'listen' under \[telnet\]/],
  ["call = DL1ABC", /:1: .*under \[station\]/],
  ["\n[reciever 40m]\nsource = demo", /:2: .*did you mean \[receiver\]\?/],
  ["[station\ncall = DL1ABC", /:1: .*must end with '\]'/],
  ["[station home]", /:1: only a receiver has a name/],
  ["[station]\ncall DL1ABC", /:2: this line has no '='/],
  [`[station]\nqth = ${"x".repeat(5000)}`, /:2: this line is over \d+ bytes/],
  [`${RADIO}center = 14M`, /:4: center is already set on line 3/],
  [RADIO + RADIO, /:4: there is a receiver on line 1/],
  [RADIO + RADIO.replace("40m", "20m"), /:5: source: the receiver 40m has the same source/],
  [`${RADIO}rate = 48`, /:4: rate must be from 1000 to/],
  [`${RADIO}gain = loud`, /:4: gain takes auto/],
  [`${RADIO}swap-iq = maybe`, /:4: swap-iq takes yes or no/],
  [`${RADIO}driver-settings = direct_samp`, /:4: driver-settings takes KEY=VALUE/],
  [`${RADIO}record-limit = lots`, /:4: record-limit takes a size/],
  [`${RADIO}format = cu8`, /:4: format: only a file or a pipe/],
  [`${RADIO}converter-offset = -125M`, /:4: converter-offset: .*below 0 Hz/],
  ["[receiver]\nsource = -\nppm = 3", /:3: ppm: only a radio/],
  ["[receiver]\nsource = soapy:driver=absent", /:2: source: a radio needs a frequency/],
  ["#\n[receiver 40m]\ncenter = 7M", /:2: this receiver has no source/],
  ["[receiver forty metres]", /:1: a receiver's name is/],
  ["[http]\nlisten = 8073", /:2: listen: .*HOST:PORT/],
  ["[decoding]\nwatch = gone.txt", /:2: watch: cannot read .*\/gone.txt: No such file/],
  [Array.from({ length: 17 }, (_, n) => `[receiver ${n}]`).join("\n"), /:17: over 16 receivers/],
];

for (const [text, message] of MISTAKES) {
  test(`check-config says ${message.source}`, () => {
    const { status, stdout, stderr } = check(text);
    assert.deepEqual([status, stdout], [1, ""], stderr);
    assert.match(stderr, /^brass: \S+\/brass.ini:\d+: .*\n$/);
    assert.match(stderr, message);
  });
}

test("mistakes are all reported, up to a limit", () => {
  const lines = check(`[db]\n${"oops\n".repeat(25)}`)
    .stderr.trim()
    .split("\n");
  assert.match(lines[19], /:21: /);
  assert.match(lines[20], /5 more mistakes/);
});

test("check-config reads the lists that the file names", () => {
  save("plan.txt", "\nskip 7040k");
  assert.match(check("[decoding]\nband-plan = plan.txt").stderr, /plan.txt: line 2/);
});

test("check-config knows, as serve does, that a broker with no receiver makes a hub", () => {
  const broker = "[mqtt]\nbroker = 127.0.0.1:1\n";
  assert.match(check(broker).stdout, /is a hub/);
  assert.match(check(`${broker}[station]\ncall = ${CALL}`).stdout, /is a hub/);
  assert.match(check(broker + RADIO).stderr, /a node that publishes needs a name/);
});

test("send judges the file together with its flags, and only the sections that it uses", () => {
  const send = (text) =>
    brass(
      ["send", "E", "--config", save("send.ini", text), "--keyer", `log:${save("edges", "")}`],
      {
        env: RADIO_ENV,
      },
    );
  const unused = "[receiver]\n[http]\nlisten = nowhere\n";
  const { status, stderr } = send(`${unused}[cwdaemon]\nlisten = 127.0.0.1:0`);
  assert.equal(status, 0, stderr);
  assert.match(send(`${unused}[keyer]\nfarnsworth = 1`).stderr, /send.ini:5: farnsworth: give/);
});

test("a word stands for no file only in the settings that know it", async () => {
  const [beside, cwd] = [newFolder(), newFolder()];
  const saveBeside = saverIn(beside);
  saveBeside("demo", CALL);
  assert.equal(spotted(["--config", saveBeside("a.ini", "[decoding]\nblock = demo")]), false);
  const config = saveBeside("a.ini", "[receiver]\nsource = demo\nrecord = off");
  await withStation(["--config", config], (station) => station.logged(/simulated/), { cwd });
  assert.deepEqual([readdirSync(beside).sort(), readdirSync(cwd)], [["a.ini", "demo"], []]);
});

test("serve blames the file or the flag, whichever is wrong", () => {
  const serve = (text, ...flags) =>
    brass(["serve", "--config", save("brass.ini", text), ...QUIET_PORTS, ...flags], {
      env: RADIO_ENV,
    });
  const two = `${RADIO}[receiver b]\nsource = demo\n`;
  for (const [{ status, stderr }, expected, message] of [
    [serve(`${two}ppm = 1`, "--receiver", "b"), 1, /brass.ini:6: ppm: only a radio/],
    [serve("[mqtt]\nbroker = 127.0.0.1:1", "--source", "demo"), 1, /:2: broker: .*needs a name/],
    [serve(RADIO, "--format", "cu8"), 2, /--format: only a file or a pipe/],
    [serve(two, "--center", "14M"), 2, /choose one with --receiver/],
    [serve(two, "--receiver", "c"), 2, /\[receiver c\]/],
    [serve(RADIO, "--gian", "3"), 2, /try --gain/],
  ]) {
    assert.equal(status, expected, stderr);
    assert.match(stderr, message);
  }
});

test("flags override the file, and --receiver chooses from it", async () => {
  const radio = testRadio(morseIq(undefined, { tailS: 4 }), { speed: 20 });
  const text = `${RADIO}[receiver 10m]\nsource = ${radio.source}\ncenter = 28M\nrate = ${RATE_HZ}
    gain = 10\nantenna = LOOP\nswap-iq = yes\n[http]\nlisten = nowhere`;
  const flags = ["--gain", 20, "--no-swap-iq", "--receiver", "10m", "--center", "28.1M"];
  const log = await withStation([...flags, "--config", save("ten.ini", text)], async (station) => {
    assert.ok(Math.abs((await station.spotOf(CALL)).freq_hz - (28.1e6 + TONE_HZ)) < 3);
  });
  assert.doesNotMatch(log, /40m/);
  assert.ok(radio.calls().includes("gain 20") && radio.calls().includes("antenna LOOP"));
});

test("--source replaces the file's receivers", async () => {
  const args = ["--config", save("forty.ini", RADIO), "--source", "demo"];
  assert.doesNotMatch(await withStation(args, (station) => station.logged(/simulated/)), /40m/);
});

test("replay takes [decoding] from the file, with paths from that file's folder", () => {
  save("blocked.txt", CALL);
  const config = ["--config", save("block.ini", `${RADIO}[decoding]\nblock = blocked.txt`)];
  assert.equal(spotted(config), false);
  assert.equal(spotted([...config, "--block", save("nobody.txt", "K1CAD")]), true);
});

test("a band plan skips a range, or opens a data segment", () => {
  const plan = ["--band-plan", save("plan.txt", "skip 7020k-7021k\ndecode 7074k-7075k")];
  assert.equal(spotted(["--center", "7020k", ...plan]), false);
  assert.equal(spotted(["--center", "7074k"]), false);
  assert.equal(spotted(["--center", "7074k", ...plan]), true);
});

test("SIGTERM is clean even while a pipe is being opened", async () => {
  const child = spawn(BRASS, ["serve", ...QUIET_PORTS, "--db", "off", "--source", "-"]);
  const closed = once(child, "close");
  // More than a pipe holds, so the write ends only once Brass is reading; silence keeps it looking.
  const silence = wav(new Float32Array(2 * 60 * RATE_HZ)).subarray(0, 1 << 20);
  await new Promise((resolve) => child.stdin.write(silence, resolve));
  child.kill("SIGTERM");
  assert.deepEqual(await closed, [0, null]);
});
